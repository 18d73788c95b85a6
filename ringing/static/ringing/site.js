// On every page: keep the forms for use without a signal, and send what waits.
export const owner = document.body.dataset.owner;
export const signedIn = owner !== "stranger";
export const csrf = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];

export function flush() {
  if (signedIn) Outbox.flush(owner, csrf()).catch(() => {}); // storage may be switched off
}

export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

async function showWaiting() {
  const notice = document.getElementById("unsent");
  const entries = (await Outbox.of(owner).catch(() => [])).filter((entry) => entry.path !== location.pathname);
  notice.hidden = !entries.length;
  notice.querySelector("b").textContent = entries.length;
  if (entries.length) notice.querySelector("a").href = entries[0].path;
}

async function keepForms() {
  const workers = navigator.serviceWorker;
  if (!workers || !navigator.onLine) return;
  await workers.register(document.body.dataset.worker);
  const keep = [...document.querySelectorAll("[data-keep]")].map((element) => element.dataset.keep);
  if (keep.length) (await workers.ready).active.postMessage({ keep: [...new Set(keep)] });
}

async function listKeptForms(list) {
  for (const request of await (await caches.open(`pages-${owner}`)).keys()) {
    const page = new DOMParser().parseFromString(await (await caches.match(request, { ignoreVary: true })).text(), "text/html");
    if (page.getElementById("report")) list.append(make("li", {}, make("a", { href: request.url }, page.title)));
  }
}

keepForms().catch(() => {}); // the site works without it
if (document.getElementById("kept") && window.caches) listKeptForms(document.getElementById("kept"));
if (signedIn) {
  new BroadcastChannel("outbox").onmessage = showWaiting;
  addEventListener("online", flush);
  document.addEventListener("visibilitychange", () => document.hidden || flush());
  setInterval(flush, 20_000);
  showWaiting();
  flush();
}
