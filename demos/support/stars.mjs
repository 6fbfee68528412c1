// A widget of the gallery's own: a rating from one star to five.
export default {
  render({ model, el }) {
    const stars = [1, 2, 3, 4, 5].map((count) => {
      const star = el.appendChild(el.ownerDocument.createElement('button'));
      star.textContent = '★';
      star.ariaLabel = `${count} of 5`;
      star.onclick = () => {
        model.set('rating', count);
        model.save_changes();
      };
      return star;
    });
    const show = () => stars.forEach((star, at) => (star.ariaPressed = at < model.get('rating')));
    model.on('change:rating', show);
    show();
  },
};
