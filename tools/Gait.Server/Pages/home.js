// A home's page works without this script. The server draws the charts, and lists the same figures under "Day by day".

// A chart of dates gives the figures of the day that is pointed at. A click or a tap holds that day, so that its links can be reached.
const course = document.querySelector(".course");
const figuresOfDays = JSON.parse(course.dataset.days);
const dateOf = day => new Date(day * 86_400_000);
const inWords = new Intl.DateTimeFormat("en-GB", { dateStyle: "full", timeZone: "UTC" });

function linkTo(text, first, last) {
  const address = new URL(course.dataset.link, location);
  address.searchParams.set("from", dateOf(first).toISOString().slice(0, 10));
  address.searchParams.set("to", dateOf(last).toISOString().slice(0, 10));
  return Object.assign(document.createElement("a"), { href: address, textContent: text });
}

for (const figure of course.querySelectorAll("figure:has(svg[data-axis])")) {
  const reading = Object.assign(document.createElement("p"), { className: "reading on-screen", role: "status" });
  const cursor = Object.assign(document.createElement("div"), { className: "cursor on-screen", hidden: true });
  reading.textContent = "Point at the chart, or tap it, for a day's figures.";
  figure.querySelector(".legend").before(reading, cursor);
  let held = false;

  function show(event) {
    const svg = event.currentTarget;
    const box = svg.getBoundingClientRect();
    const [left, right, least, most] = svg.dataset.axis.split(" ").map(Number);
    const share = ((event.clientX - box.left) / box.width - left) / (right - left);
    const day = Math.min(Math.max(Math.round(least + share * (most - least)), Math.ceil(least)), Math.floor(most));
    const date = Object.assign(document.createElement("b"), { textContent: inWords.format(dateOf(day)) });
    const figures = `: ${figuresOfDays[day] ?? "Nothing was recorded."} `;
    reading.replaceChildren(date, figures, linkTo("Its walks", day, day), " · ", linkTo("Its fortnight", day - 6, day + 7));
    cursor.style.left = `${box.width * (left + (right - left) * (day - least) / (most - least))}px`;
    cursor.style.top = `${box.top - figure.getBoundingClientRect().top}px`;
    cursor.style.height = `${box.height}px`;
    cursor.hidden = false;
  }

  for (const svg of figure.querySelectorAll("svg")) {
    svg.addEventListener("pointerenter", () => { held = false; });
    svg.addEventListener("pointermove", event => held || show(event));
    svg.addEventListener("click", event => { held = true; show(event); });
  }
}

// The diary's form shows only the fields that the chosen kind takes.
const entry = document.querySelector("form.entry");
function fitToKind() {
  const kind = entry.elements.kind.selectedOptions[0].dataset;
  entry.querySelector(".effect").textContent = kind.effect;
  for (const label of entry.querySelectorAll("[data-for]")) {
    label.hidden = label.control.disabled = !kind.takes.split(" ").includes(label.dataset.for);
  }
}

if (entry) {
  entry.elements.kind.addEventListener("change", fitToKind);
  addEventListener("pageshow", fitToKind);
  fitToKind();
}
