// Under each chooser of a role, the units that this role can have.
addEventListener("loaded", ({ target }) => {
  for (const form of target.querySelectorAll("[data-units]")) {
    const units = JSON.parse(form.dataset.units);
    for (const role of form.querySelectorAll("#sheet select")) {
      const unit = role.nextElementSibling;
      const offer = () => {
        unit.setAttribute("list", `${role.value}-units`);
        unit.style.visibility = role.value in units || unit.value ? "" : "hidden";
      };
      role.addEventListener("change", () => { unit.value = ""; offer(); });
      offer();
    }
    form.querySelector(".asked")?.focus();
  }
});
