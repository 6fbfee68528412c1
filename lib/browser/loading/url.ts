/** Where the page's other files are. Its address may lack the last slash. */
export const urlOf = (name: string): string =>
  location.origin + location.pathname.replace(/\/?$/, '/') + name;
