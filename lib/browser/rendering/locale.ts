// On Linux, WebKit passes on a locale such as "C" as its language. That is no language tag, and
// uPlot throws on it while it loads. So this file is imported first.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' });
}

export {};
