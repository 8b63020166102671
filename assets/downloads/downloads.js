// Buttons that fetch a file from our route. A refusal is a sentence, which is shown under them.

class Downloads {
  constructor(parent) {
    this.buttons = make("div");
    this.problem = make("div", { class: "alert", role: "alert", hidden: "" });
    parent.append(this.buttons, this.problem);
  }

  destroy() {}

  update({ data }) {
    // Buttons that stay as they are keep a click that is under way.
    if (JSON.stringify(data) === this.shown) return;
    this.shown = JSON.stringify(data);
    this.buttons.className = `files ${data.look}`;
    this.buttons.replaceChildren(
      ...data.files.map((file) => {
        const button = iconButton(DOWNLOAD_ICON, file.label, () => this.save(file, button), file.label);
        button.disabled = !file.address;
        return button;
      }),
    );
  }

  async save({ address, name }, button) {
    button.disabled = this.problem.hidden = true;
    const refuse = (why) => Object.assign(this.problem, { hidden: false, textContent: why });
    try {
      const answer = await fetch(address);
      if (answer.ok) saveFile(await answer.blob(), name);
      else refuse(answer.headers.get("content-type")?.startsWith("text/plain") ? await answer.text() : `The server answered ${answer.status}.`);
    } catch {
      refuse("The server could not be reached. Try again.");
    }
    button.disabled = false;
  }
}
