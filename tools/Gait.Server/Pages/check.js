// The live check: starts it, and shows each line of news as the service sends it.
const form = document.getElementById("live");
const [say, walks, checks] = ["say", "walks", "checks"].map(id => document.getElementById(id));
const sensors = document.querySelector(".sensors");

// What stands between backticks is a command.
const prose = text => text.split("`").map((part, index) => (index % 2 ? element("code", "", part) : part));

function element(name, className, ...children) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...children);
  return made;
}

function showFiring(name) {
  let tile = [...sensors.children].find(one => one.dataset.sensor === name);
  if (!tile) {
    tile = sensors.appendChild(element("li", "stranger", `${name} (unknown) `, element("b", "", "0")));
    tile.dataset.sensor = name;
  }
  tile.lastElementChild.textContent++;
  tile.classList.add("heard");
  tile.animate({ boxShadow: ["0 0 0 5px #2a7a45", "0 0 0 0 #2a7a45"] }, 1500);
}

function show(news) {
  const ended = typeof news.passed === "boolean";
  if (news.fired) showFiring(news.fired);
  if (news.walk) walks.prepend(element("li", "", news.walk));
  if (news.say) say.replaceChildren(...prose(news.say));
  if (ended) say.className = news.passed ? "done" : "notice";
  if (news.checks) {
    checks.replaceChildren(...news.checks.map(check => {
      const [style, word] = check.passed ? ["pass", "Pass"] : ended ? ["fail", "Fail"] : ["past", "Not yet"];
      return element("li", "", element("b", `tag ${style}`, word), ` ${check.name}`, element("small", "", ...prose(check.detail)));
    }));
  }
  return ended;
}

async function follow(address) {
  const body = new URLSearchParams(new FormData(form));
  const answer = await fetch(address, { method: "POST", body, headers: { "X-Requested-With": "fetch" } });
  if (!answer.ok) throw new Error(await answer.text());
  const reader = answer.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "", piece; !(piece = await reader.read()).done;) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop();
    if (lines.some(line => show(JSON.parse(line)))) return;
  }
  throw new TypeError();
}

form.addEventListener("submit", async event => {
  event.preventDefault();
  const address = event.submitter.formAction;
  const buttons = form.querySelectorAll("button");
  buttons.forEach(button => (button.disabled = true));
  [walks, checks].forEach(list => list.replaceChildren());
  for (const tile of sensors.children) [tile.lastElementChild.textContent, tile.className] = [0, ""];
  [say.className, say.textContent] = ["lacks", "Connecting."];

  // A phone that locks its screen would end the check.
  const awake = await navigator.wakeLock?.request().catch(() => null);
  try {
    await follow(address);
  } catch (failure) {
    show({ passed: false, say: failure instanceof TypeError ? "The connection to the service ended. Start again." : failure.message });
  }
  buttons.forEach(button => (button.disabled = false));
  awake?.release();
});
