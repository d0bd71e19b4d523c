/** Collects requests that leave the first origin, uncaught errors, WebGL errors and breaches of the security policy. The requests are stopped. */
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
    if (/GL_INVALID|WebGL: INVALID|BJS - .*(error|unable)|Content Security Policy/i.test(message.text()))
      faults.push(message.text());
  });
  return faults;
}
