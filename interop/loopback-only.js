// Ends the program if it listens, connects or sends anywhere but on loopback, whatever its settings say.
const dgram = require("node:dgram");
const net = require("node:net");

function refuse(what) {
  console.error(new Error(`left loopback: ${what}`));
  process.exit(9);
}

/** The host among the arguments of listen or connect, in any of their forms. */
function hostOf(args) {
  const [first, second] = args.flat();
  return typeof first === "object" ? first.host : second;
}

for (const [type, method] of [[net.Server, "listen"], [net.Socket, "connect"]]) {
  const original = type.prototype[method];
  type.prototype[method] = function (...args) {
    return hostOf(args) === "127.0.0.1" ? original.apply(this, args) : refuse(`${method} ${hostOf(args)}`);
  };
}
dgram.Socket.prototype.bind = () => refuse("UDP");
