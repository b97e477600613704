-- A database of schema version 4. Every release must open it whole, so never edit it.
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE fleet (
    only_row INTEGER PRIMARY KEY CHECK (only_row = 1),
    alive_ms INTEGER NOT NULL,
    planned_until_ms INTEGER NOT NULL,
    frost INTEGER NOT NULL,
    temperature_c REAL,
    temperature_ms INTEGER NOT NULL,
    forecast_ms INTEGER NOT NULL);
INSERT INTO fleet VALUES(1,1718971200000,1718971200001,1,-1.5,1718971200002,1718971200003);
CREATE TABLE pump (
    id TEXT PRIMARY KEY,
    seq_ceiling INTEGER NOT NULL,
    day TEXT NOT NULL,
    running INTEGER NOT NULL,
    changed_ms INTEGER NOT NULL,
    lease_end_ms INTEGER NOT NULL,
    run_edges_ms TEXT NOT NULL,
    starts_ms TEXT NOT NULL,
    plan_edges_ms TEXT NOT NULL,
    mode TEXT NOT NULL,
    mode_until_ms INTEGER NOT NULL,
    local_until_ms INTEGER NOT NULL,
    dry_run_ms INTEGER NOT NULL,
    dry_run_w REAL,
    normal_w REAL, relay TEXT NOT NULL DEFAULT '', failed_starts INTEGER NOT NULL DEFAULT 0, normal_rpm INTEGER NOT NULL DEFAULT 0, opt_out_until_ms INTEGER NOT NULL DEFAULT -2305843009213693952, make_up_ms INTEGER NOT NULL DEFAULT 0, high_w REAL NOT NULL DEFAULT 0) WITHOUT ROWID;
INSERT INTO pump VALUES('a',17,'2024-06-21',1,1718971200004,1718971200005,'1718971199991 1718971199992 1718971199993','1718971199991 1718971199993','1718971200006 1718971200007','service',1718971200008,1718971200009,-2305843009213693952,310.5,1020.2499999999999999,'tasmota#%prefix%/a#1',3,0,1718971200010,600000,1900.5);
INSERT INTO pump VALUES('b',9007199254740991,'2024-06-21',1,1718971200004,1718971200005,'1718971199991 1718971199992 1718971199993','1718971199991 1718971199993','1718971200006 1718971200007','auto',1718971200008,1718971200009,-2305843009213693952,310.5,1020.2499999999999999,'tasmota#%prefix%/b#1',3,0,1718971200010,600000,1900.5);
CREATE TABLE interval (
    start_ms INTEGER PRIMARY KEY,
    end_ms INTEGER NOT NULL,
    target_kw REAL,
    planned_kw REAL,
    load_kw REAL,
    forecast_kw REAL,
    generation_kw REAL,
    scale REAL);
INSERT INTO interval VALUES(1718970300000,1718971200000,1.5,2.5,3.5,4.5,NULL,0.25);
CREATE TABLE pump_day (
    day TEXT NOT NULL,
    pump_id TEXT NOT NULL,
    hours_done REAL,
    hours_due REAL,
    starts INTEGER NOT NULL,
    complete INTEGER NOT NULL,
    PRIMARY KEY (day, pump_id)) WITHOUT ROWID;
INSERT INTO pump_day VALUES('2024-06-20','a',7.5,8.0,2,0);
INSERT INTO pump_day VALUES('2024-06-20','b',6.25,6.0,1,1);
CREATE TABLE fleet_day (
    day TEXT PRIMARY KEY,
    pumps INTEGER NOT NULL,
    complete INTEGER NOT NULL,
    hours_done REAL,
    hours_due REAL,
    starts INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO fleet_day VALUES('2024-06-20',2,1,13.75,14.0,3);
CREATE TABLE audit (
    id INTEGER PRIMARY KEY,
    time_ms INTEGER NOT NULL,
    origin TEXT NOT NULL,
    accepted INTEGER NOT NULL,
    message TEXT NOT NULL);
INSERT INTO audit VALUES(1,1718971200000,'control/limit',1,'Lifted.');
INSERT INTO audit VALUES(2,1718971200000,'control/limit',0,'No pump ''é''; DROP TABLE pump.');
CREATE TABLE forecast (
    source TEXT NOT NULL,
    start_ms INTEGER NOT NULL,
    end_ms INTEGER NOT NULL,
    kw REAL NOT NULL,
    PRIMARY KEY (source, start_ms)) WITHOUT ROWID;
INSERT INTO forecast VALUES('',1718971200000,1718972100000,12.5);
INSERT INTO forecast VALUES('',1718973000000,1718974800000,0.10000000000000000555);
INSERT INTO forecast VALUES('west',1718971200000,1718972100000,25.0);
INSERT INTO forecast VALUES('west',1718973000000,1718974800000,0.2000000000000000111);
CREATE TABLE forecast_source (
    source TEXT PRIMARY KEY,
    fed INTEGER NOT NULL) WITHOUT ROWID;
INSERT INTO forecast_source VALUES('',1);
INSERT INTO forecast_source VALUES('west',0);
CREATE TABLE event (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    group_path TEXT NOT NULL,
    start_ms INTEGER NOT NULL,
    end_ms INTEGER NOT NULL,
    kind TEXT NOT NULL,
    watts INTEGER NOT NULL,
    emergency INTEGER NOT NULL,
    return_ms INTEGER NOT NULL,
    origin TEXT NOT NULL,
    relative INTEGER NOT NULL,
    state TEXT NOT NULL,
    baseline_kwh REAL,
    history_baseline_kwh REAL,
    load_kwh REAL,
    peak_kw REAL,
    rebound_kw REAL,
    pumps_short INTEGER NOT NULL,
    pumps_opted_out INTEGER NOT NULL,
    pumps_unreached INTEGER NOT NULL,
    measured_until_ms INTEGER NOT NULL,
    settled INTEGER NOT NULL,
    written_ms INTEGER NOT NULL,
    slots TEXT NOT NULL);
INSERT INTO event VALUES(7,'peak','north/feeder 7',1718971140000,2305843009213693951,'limit',1500,1,300000,'control/event/peak',0,'active',10.499999999999999999,9.5,2.25,1.75,0.5,2,3,4,1718971200011,0,1718971200000,'@1718971140000 +60000 4000:1400 +900000 4100:0 4200 @1718974800000 0');
CREATE TABLE group_day (
    day TEXT NOT NULL,
    group_path TEXT NOT NULL,
    slot_ms INTEGER NOT NULL,
    had_event INTEGER NOT NULL,
    loads_w TEXT NOT NULL,
    PRIMARY KEY (day, group_path));
INSERT INTO group_day VALUES('2024-06-21','',900000,0,'1200 -1 0');
INSERT INTO group_day VALUES('2024-06-21','north',900000,1,'1200 -1 0');
CREATE INDEX audit_by_outcome ON audit (accepted, id);
CREATE INDEX event_by_id ON event (id);
CREATE INDEX event_by_state ON event (settled, state);
COMMIT;
PRAGMA user_version = 4;
