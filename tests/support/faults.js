/** The message of an exception that a test throws into the app. */
export const ON_PURPOSE = 'broken on purpose';

const FAULT_MESSAGES =
  /GL_INVALID|WebGL: INVALID|BJS - .*(error|unable)|Content Security Policy|Sitewalk caught a fault/i;

/** Collects requests that leave the first origin, uncaught and contained errors, WebGL errors and breaches of the security policy. The requests are stopped. */
export async function watchForFaults(context) {
  const faults = [];
  let origin;
  function isOurs(url) {
    origin ??= url.origin;
    return url.origin === origin || url.protocol === 'data:';
  }
  await context.route(
    (url) => !isOurs(url),
    (route) => {
      faults.push(`Request to ${route.request().url()}`);
      return route.abort();
    },
  );
  context.on('weberror', (error) => faults.push(`Uncaught: ${error.error().stack}`));
  context.on('console', (message) => {
    const text = message.text();
    if (FAULT_MESSAGES.test(text) && !text.includes(ON_PURPOSE)) faults.push(text);
  });
  return faults;
}
