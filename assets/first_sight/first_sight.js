// Tells the server that the top of a new page is on the screen, so that the rest may come.

class FirstSight {
  destroy() {
    this.address = null;
  }

  async update({ data: { address } }) {
    if (address === this.address) return;
    this.address = address;
    await untilLaidOut();
    // If this is lost, the server stops waiting by itself.
    if (this.address === address) fetch(address, { method: "POST" }).catch(() => {});
  }
}

export default entry(FirstSight);
