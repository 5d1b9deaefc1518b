// Asks for the plan's money again as a price moves, one request at a time.
addEventListener("DOMContentLoaded", () => {
  const form = document.getElementById("prices"), box = document.getElementById("priced");
  if (!form) return;
  const query = () => new URLSearchParams(new FormData(form)).toString();
  let shown;

  async function price() {
    if (box.ariaBusy === "true") return;
    box.ariaBusy = "true";
    while (shown !== query()) {
      const address = new URL(form.dataset.priced, location);
      address.search += `${address.search ? "&" : ""}${(shown = query())}`;
      const answer = await askFor(address).catch(() => null);
      if (answer) box.innerHTML = await answer.text();
      else box.replaceChildren(alertOf(LOST));
    }
    box.ariaBusy = "false";
  }

  for (const slider of form.querySelectorAll("[data-for]")) {
    const field = document.getElementById(slider.dataset.for);
    slider.addEventListener("input", () => (field.value = Number(Number(slider.value).toPrecision(3))));
    field.addEventListener("input", () => (slider.value = field.value.replace(",", ".").replace(/\s/g, "")));
  }
  form.addEventListener("input", price);
  form.addEventListener("reset", () => setTimeout(price));
  price();
});
