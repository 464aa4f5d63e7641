// Every page works without this script.

// An alarm's form is sent in the background and only its card is replaced, so what is typed elsewhere on the page stays.
document.addEventListener("submit", async event => {
  const form = event.target;
  const card = form.closest(".alarm");
  if (!card) return;
  event.preventDefault();
  const body = new URLSearchParams(new FormData(form, event.submitter));
  form.inert = true;
  try {
    const answer = await fetch(form.getAttribute("action"), { method: "POST", body, headers: { "X-Requested-With": "fetch" } });
    const text = await answer.text();
    if (!answer.ok) throw new Error(text);
    const saved = new DOMParser().parseFromString(text, "text/html").querySelector(".alarm");
    card.replaceWith(saved);
    saved.focus({ preventScroll: true });
  } catch (failure) {
    const alert = form.querySelector("[role=alert]");
    alert.textContent = `Not saved. ${failure instanceof TypeError ? "The service does not answer." : failure.message}`;
    alert.hidden = false;
    form.inert = false;
  }
});

// After Back, a browser shows a list's form as it was left, which is not the choice that the list was made with.
addEventListener("pageshow", event => event.persisted && document.querySelector("form.find")?.reset());
