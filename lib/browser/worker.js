// Exists only so that Android will show notifications. A tap on one brings its page to the front.
/* global self */
self.addEventListener('notificationclick', (event) => {
  event.notification.close();
  const base = new URL('.', self.location).href.slice(0, -1);
  const pages = self.clients.matchAll({ type: 'window', includeUncontrolled: true });
  event.waitUntil(pages.then((all) => all.find(({ url }) => url.startsWith(base))?.focus()));
});
