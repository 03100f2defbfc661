// Reloads a page of the served book when a shape file is saved.
const builtFrom = document.currentScript?.dataset.version;

setInterval(async () => {
  // While the server is stopped the page stays as it is.
  const reply = await fetch("api/version").catch(() => undefined);
  if (reply?.ok && (await reply.text()) !== builtFrom) location.reload();
}, 700);
