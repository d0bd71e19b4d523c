/** XML cannot hold most control characters, even escaped. */
export const withoutXmlForbidden = (text: string): string =>
  text.replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '');

/** With the default pattern, the result is safe in an attribute too. */
export const escapeXml = (value: string | number | boolean, pattern = /[&<>"\r\n\t]/g): string =>
  withoutXmlForbidden(String(value)).replace(pattern, (letter) => `&#${letter.charCodeAt(0)};`);
