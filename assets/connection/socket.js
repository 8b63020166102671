// The visit's socket. It is kept on the window, so that it outlasts a change of page. See docs/architecture.md.

const RETRY_MS = { first: 250, longest: 10000 };

class VisitSocket {
  get open() {
    return this.socket?.readyState === WebSocket.OPEN;
  }

  // Another address is another visit, as after a restart.
  use(address) {
    if (address === this.address) return;
    Object.assign(this, { address, failures: 0, hasOpened: false });
    this.connect();
  }

  connect() {
    clearTimeout(this.retry);
    const earlier = this.socket;
    const socket = (this.socket = new WebSocket(new URL(this.address, location).href.replace(/^http/, "ws")));
    if (earlier) Object.assign(earlier, { onopen: null, onmessage: null, onclose: null }).close();
    socket.onmessage = ({ data }) => announce("message", JSON.parse(data));
    socket.onopen = () => {
      Object.assign(this, { failures: 0, hasOpened: true });
      announce("socket");
    };
    socket.onclose = () => {
      this.retry = setTimeout(() => this.connect(), Math.min(RETRY_MS.first * 2 ** this.failures++, RETRY_MS.longest));
      announce("socket");
    };
  }

  send(message) {
    this.socket.send(JSON.stringify(message));
  }
}
