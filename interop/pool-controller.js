// Starts the real nodejs-poolController as a Nixie with a pool and a spa. Only its RS-485 pump is played.
// Usage: node pool-controller.js HOME MQTT_PORT HTTP_PORT
// The pump prints each change of its speed. It stands still, whatever it is told, while HOME/pump-is-dead exists.
require("./loopback-only");
const fs = require("node:fs");
const net = require("node:net");
const path = require("node:path");

const [home, mqttPort, httpPort] = process.argv.slice(2);
const program = path.join(__dirname, "node_modules/nodejs-poolcontroller");

const PREAMBLE = Buffer.from([0xff, 0x00, 0xff]);
const [SET_SPEED, SET_DRIVE, STATUS, DRIVE_ON, DRIVE_OFF] = [1, 6, 7, 10, 4];
const pump = { driven: false, setRpm: 0, rpm: 0 };

/** Pentair's pumps repeat an order as their answer. */
function answer(action, payload) {
  if (action === SET_DRIVE) pump.driven = payload[0] === DRIVE_ON;
  if (action === SET_SPEED) pump.setRpm = payload.readUInt16BE(2);
  const rpm = pump.driven && !fs.existsSync("pump-is-dead") ? pump.setRpm : 0;
  if (rpm !== pump.rpm) console.log(`motor pump ${rpm ? "on" : "off"} at ${Date.now()} by ${rpm} rpm`);
  pump.rpm = rpm;
  if (action !== STATUS) return action === SET_SPEED ? payload.subarray(2) : payload;
  const status = Buffer.alloc(15);
  status[0] = rpm ? DRIVE_ON : DRIVE_OFF;
  status.writeUInt16BE(Math.round(2200 * (rpm / 3450) ** 3), 3);
  status.writeUInt16BE(rpm, 5);
  return status;
}

/** After the preamble come A5, version, to, from, action, length, the payload and a 16-bit sum. */
function playPump(bus) {
  let heard = Buffer.alloc(0);
  bus.on("error", () => {});
  bus.on("data", (bytes) => {
    heard = Buffer.concat([heard, bytes]);
    while (heard.length >= 9 && heard.length >= 11 + heard[8]) {
      const [start, version, to, from, action, length] = heard.subarray(3);
      const payload = answer(action, heard.subarray(9, 9 + length));
      heard = heard.subarray(11 + length);
      const body = Buffer.from([start, version, from, to, action, payload.length, ...payload]);
      const sum = body.reduce((total, byte) => total + byte);
      bus.write(Buffer.from([...PREAMBLE, ...body, sum >> 8, sum & 0xff]));
    }
  });
}

function configure(busPort) {
  for (const file of ["package.json", "defaultConfig.json", "web/bindings"]) {
    fs.cpSync(path.join(program, file), file, { recursive: true });
  }
  const mqtt = { host: "127.0.0.1", port: Number(mqttPort), rootTopic: "nixie" };
  const config = {
    controller: { comms: { type: "netConnect", netConnect: true, netHost: "127.0.0.1", netPort: busPort, inactivityRetry: 0 } },
    web: {
      servers: { http: { ip: "127.0.0.1", port: Number(httpPort) }, mdns: { enabled: false }, ssdp: { enabled: false } },
      interfaces: { mqtt: { enabled: true, options: mqtt } },
    },
  };
  fs.writeFileSync("config.json", JSON.stringify(config));
  if (!fs.existsSync("data")) {
    fs.mkdirSync("data");
    const sharedBodies = { controllerType: "nixie", equipment: { modules: [{ id: 0, type: 1 }] } };
    fs.writeFileSync("data/poolConfig.json", JSON.stringify(sharedBodies));
    // It has no setting against asking GitHub for its version, only this date.
    fs.writeFileSync("data/poolState.json", JSON.stringify({ appVersion: { nextCheckTime: "2999-01-01T00:00:00Z" } }));
  }
}

process.chdir(home);
Object.assign(process.env, { SOURCE_BRANCH: "--", SOURCE_COMMIT: "--" });
const bus = net.createServer(playPump).listen(0, "127.0.0.1", () => {
  configure(bus.address().port);
  require(path.join(program, "dist/app.js"));
});
