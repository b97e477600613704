// Starts the real Zigbee2MQTT, with its own converters. Only the radio, and the devices behind it, are played.
// Usage: node zigbee2mqtt.js HOME MQTT_PORT
// Each relay prints its changes. Relays keep their state and timer in HOME, since they outlive the bridge.
require("./loopback-only");
const { EventEmitter } = require("node:events");
const fs = require("node:fs");
const { Zcl } = require("zigbee-herdsman");
const { Adapter } = require("zigbee-herdsman/dist/adapter");

const [home, mqttPort] = process.argv.slice(2);
const [ON_OFF, ANALOG, ENERGY, METER, TUYA] = [0x0006, 0x000c, 0x0702, 0x0b04, 0xef00];
const DEVICES = [
  { name: "Coordinator", type: "Coordinator", clusters: [] },
  { name: "Garden/timed plug", modelId: "SP 120", manufName: "innr", clusters: [ON_OFF, METER, ENERGY] },
  { name: "countdown", modelId: "TS011F", manufName: "_TZ3000_cphmq0q7", clusters: [ON_OFF, METER, ENERGY], toggles: true },
  { name: "wall", modelId: "lumi.switch.agl004", manufName: "Aqara", clusters: [ON_OFF, ANALOG] },
  { name: "boiler", modelId: "TS0601", manufName: "_TZE284_udaucpdi", clusters: [TUYA] },
  { name: "valve", modelId: "TS0601", manufName: "_TZE200_zivfvd7h", clusters: [TUYA] },
].map((device, index) => ({ type: "Router", ...device, nwkAddr: index, ieeeAddr: `0x020000000000000${index}` }));

const radio = new EventEmitter();
const RELAYS = "relays.json";
const relays = fs.existsSync(`${home}/${RELAYS}`) ? JSON.parse(fs.readFileSync(`${home}/${RELAYS}`)) : {};
const relayOf = (device) => (relays[device.name] ??= { on: false, timerEndMs: 0 });
// The bridge drops a Tuya report that has the number of a recent frame, so reports keep clear of its own numbers.
let [lastAsked, reports] = [0, 0];

function send(device, frameType, command, cluster, payload, inReplyTo = (lastAsked + 64 + (++reports % 128)) % 256) {
  const frame = Zcl.Frame.create(frameType, Zcl.Direction.SERVER_TO_CLIENT, true, undefined, inReplyTo, command, cluster, payload, {});
  const message = { clusterID: cluster, address: device.nwkAddr, header: frame.header, data: frame.toBuffer(), endpoint: 1, linkquality: 120, groupID: 0 };
  setImmediate(() => radio.emit("zclPayload", message));
  return message;
}

function attribute(device, cluster, attrId) {
  const { on } = relayOf(device);
  if (cluster === ON_OFF && attrId === 0) return { attrId, status: 0, dataType: Zcl.DataType.BOOLEAN, attrData: +on };
  if (cluster === METER && attrId === 0x050b) return { attrId, status: 0, dataType: Zcl.DataType.INT16, attrData: on ? 1000 : 0 };
  if (cluster === ANALOG && attrId === 0x55) return { attrId, status: 0, dataType: Zcl.DataType.SINGLE_PREC, attrData: on ? 1000 : 0 };
  return { attrId, status: Zcl.Status.UNSUPPORTED_ATTRIBUTE };
}

function switchRelay(device, on, cause, timerEndMs = 0) {
  const moved = relayOf(device).on !== on;
  relays[device.name] = { on, timerEndMs };
  fs.writeFileSync(RELAYS, JSON.stringify(relays));
  if (moved) console.log(`motor ${device.name} ${on ? "on" : "off"} at ${Date.now()} by ${cause}`);
  if (device.clusters.includes(TUYA)) {
    send(device, Zcl.FrameType.SPECIFIC, "dataReport", TUYA, { seq: 0, dpValues: [{ dp: 1, datatype: 1, data: Buffer.from([+on]) }] });
  } else if (moved) {
    send(device, Zcl.FrameType.GLOBAL, "report", ON_OFF, [attribute(device, ON_OFF, 0)]);
    const [meter, power] = device.clusters.includes(METER) ? [METER, 0x050b] : [ANALOG, 0x55];
    send(device, Zcl.FrameType.GLOBAL, "report", meter, [attribute(device, meter, power)]);
  }
}

/** The standard's timer counts tenths, and only grows. Tuya's counts seconds, toggles, and ends with any switching. */
function obey(device, command, payload) {
  const { on, timerEndMs } = relayOf(device);
  if (command === "on") switchRelay(device, true, "command", device.toggles ? 0 : timerEndMs);
  if (command === "off") switchRelay(device, false, "command");
  if (command === "dataRequest" && payload.dpValues[0].dp === 1) switchRelay(device, payload.dpValues[0].data[0] === 1, "command");
  if (command === "onWithTimedOff" && device.toggles) switchRelay(device, on, "command", payload.ontime && Date.now() + 1000 * payload.ontime);
  if (command === "onWithTimedOff" && !device.toggles) switchRelay(device, true, "command", Math.max(timerEndMs, Date.now() + 100 * payload.ontime));
}

function runTimers() {
  for (const device of DEVICES) {
    const { on, timerEndMs } = relayOf(device);
    if (timerEndMs && timerEndMs <= Date.now()) switchRelay(device, !!device.toggles && !on, "timer");
  }
}

Adapter.create = async () =>
  Object.assign(radio, {
    start: async () => "resumed",
    stop: async () => {},
    permitJoin: async () => {},
    supportsBackup: async () => false,
    getCoordinatorIEEE: async () => DEVICES[0].ieeeAddr,
    getCoordinatorVersion: async () => ({ type: "played", meta: {} }),
    getNetworkParameters: async () => ({ panID: 0x1a62, extendedPanID: "0xdddddddddddddddd", channel: 11, nwkUpdateID: 0 }),
    sendZdo: async () => [0, undefined],
    async sendZclFrameToEndpoint(ieeeAddr, nwkAddr, endpoint, { cluster, command, header, payload }) {
      const reply = (name, content) => send(DEVICES[nwkAddr], Zcl.FrameType.GLOBAL, name, cluster.ID, content, header.transactionSequenceNumber);
      if (command.name !== "defaultRsp") lastAsked = header.transactionSequenceNumber;
      if (command.name === "read") return reply("readRsp", payload.map(({ attrId }) => attribute(DEVICES[nwkAddr], cluster.ID, attrId)));
      if (command.name === "defaultRsp") return undefined;
      obey(DEVICES[nwkAddr], command.name, payload);
      return reply("defaultRsp", { cmdId: command.ID, statusCode: 0 });
    },
  });

function configure() {
  const settings = {
    version: 5,
    mqtt: { server: `mqtt://127.0.0.1:${mqttPort}` },
    serial: { port: "played", adapter: "zstack" },
    frontend: { enabled: false },
    ota: { disable_automatic_update_check: true },
    advanced: { log_output: ["console"], log_level: "warning" },
    devices: Object.fromEntries(DEVICES.slice(1).map(({ ieeeAddr, name }) => [ieeeAddr, { friendly_name: name }])),
  };
  fs.writeFileSync("configuration.yaml", JSON.stringify(settings));
  // As pairing would have left it: the meter's scale has been read.
  const scaled = { haElectricalMeasurement: { attributes: { acPowerDivisor: 1, acPowerMultiplier: 1 } } };
  const entries = DEVICES.map((device, index) => ({
    ...device,
    id: index + 1,
    interviewState: "SUCCESSFUL",
    powerSource: "Mains (single phase)",
    endpoints: { 1: { epId: 1, profId: 260, inClusterList: device.clusters, outClusterList: [], clusters: scaled } },
  }));
  if (!fs.existsSync("database.db")) fs.writeFileSync("database.db", entries.map((entry) => JSON.stringify(entry)).join("\n"));
}

process.chdir(home);
Object.assign(process.env, { ZIGBEE2MQTT_DATA: home, Z2M_ONBOARD_NO_SERVER: "1" });
configure();
setInterval(runTimers, 50);
require("zigbee2mqtt").start();
