// Importing a style sheet adds it to the page, along with the script that imports it.
declare module '*.css';
