-- A dump of a version 3 database. Later releases must open it as it is.
BEGIN TRANSACTION;
CREATE TABLE alarms (
    id              TEXT    NOT NULL PRIMARY KEY,
    home            TEXT    NOT NULL,
    kind            TEXT    NOT NULL,
    subject         TEXT    NOT NULL,
    day             TEXT    NOT NULL,
    raised_ms       BIGINT  NOT NULL,
    summary         TEXT    NOT NULL,
    history         INTEGER NOT NULL,
    ended_ms        BIGINT,
    acknowledged_ms BIGINT,
    acknowledged_by TEXT,
    note            TEXT
);
INSERT INTO "alarms" VALUES('h001/records-lost/2026-03-02','h001','records-lost','lost/1','2026-03-02',1797749108346,'Records are lost beyond recovery: in all 1 walk.',1,NULL,NULL,NULL,NULL);
CREATE TABLE batches (
    home    TEXT    NOT NULL,
    epoch   TEXT,
    seq     BIGINT,
    time_ms BIGINT,
    flags   INTEGER NOT NULL,
    events  TEXT    NOT NULL,
    UNIQUE (home, epoch, seq)
);
INSERT INTO "batches" VALUES('h001',NULL,NULL,1772439330120,0,'[[0,"line1",1]]');
INSERT INTO "batches" VALUES('h001','9f3a01c2',1,1772439330120,0,'[[0,"line1",1],[9200,"Küche",0]]');
INSERT INTO "batches" VALUES('h002',NULL,NULL,1740899400100,0,'[[0,"a",1],[610,"b",1],[1220,"c",1],[1830,"d",1],[600000,"a",1],[600610,"b",1],[601220,"c",1],[601830,"d",1]]');
INSERT INTO "batches" VALUES('h002',NULL,NULL,1772435400100,0,'[[0,"a",1],[610,"b",1],[1220,"c",1],[1830,"d",1],[600000,"a",1],[600610,"b",1],[601220,"c",1],[601830,"d",1]]');
CREATE TABLE checks (
    home     TEXT    NOT NULL,
    epoch    TEXT    NOT NULL,
    seq      BIGINT  NOT NULL,
    ask_ms   BIGINT  NOT NULL,
    asks     INTEGER NOT NULL DEFAULT 0,
    asked_id BIGINT,
    PRIMARY KEY (home, epoch, seq)
);
CREATE TABLE collectors (
    id      TEXT   NOT NULL PRIMARY KEY,
    commits BIGINT NOT NULL
);
CREATE TABLE deferred (
    home        TEXT    NOT NULL,
    received_ms BIGINT  NOT NULL,
    place       BIGINT  NOT NULL,
    topic       TEXT    NOT NULL,
    retained    INTEGER NOT NULL,
    payload     BYTEA   NOT NULL
);
CREATE TABLE deliveries (
    id       TEXT    NOT NULL,
    channel  TEXT    NOT NULL,
    home     TEXT    NOT NULL,
    due_ms   BIGINT  NOT NULL,
    attempts INTEGER NOT NULL DEFAULT 0,
    sent_ms  BIGINT,
    failure  TEXT,
    PRIMARY KEY (id, channel)
);
CREATE TABLE doubts (
    home        TEXT   NOT NULL,
    epoch       TEXT   NOT NULL,
    from_seq    BIGINT NOT NULL,
    to_seq      BIGINT NOT NULL,
    earliest_ms BIGINT NOT NULL,
    latest_ms   BIGINT NOT NULL,
    PRIMARY KEY (home, epoch, from_seq, to_seq)
);
CREATE TABLE erased (
    digest TEXT   NOT NULL PRIMARY KEY,
    to_seq BIGINT NOT NULL
, until_ms BIGINT, boot BIGINT);
INSERT INTO "erased" VALUES('dd1a04c8e2fca67a5a0419a783d6b93d41cbd8907a80dc3128f25f227372c088',1,NULL,NULL);
CREATE TABLE forks (
    home       TEXT    NOT NULL,
    stream     TEXT    NOT NULL,
    epoch      TEXT    NOT NULL,
    generation INTEGER NOT NULL,
    from_seq   BIGINT  NOT NULL,
    found_ms   BIGINT  NOT NULL,
    PRIMARY KEY (home, stream, epoch, generation)
);
CREATE TABLE gait_schema (version INTEGER NOT NULL, id TEXT NOT NULL);
INSERT INTO "gait_schema" VALUES(3,'d090feb4');
CREATE TABLE gateways (
    home           TEXT   NOT NULL,
    epoch          TEXT   NOT NULL,
    first_turn     BIGINT NOT NULL,
    turn           BIGINT NOT NULL DEFAULT 0,
    returns        BIGINT NOT NULL DEFAULT 0,
    boot           BIGINT,
    uptime_s       BIGINT NOT NULL DEFAULT 0,
    time_ms        BIGINT,
    heard_ms       BIGINT NOT NULL DEFAULT 0,
    prior_boot     BIGINT,
    prior_start_ms BIGINT,
    next_seq       BIGINT NOT NULL DEFAULT 0,
    waiting        BIGINT NOT NULL DEFAULT 0,
    unstored       BIGINT NOT NULL DEFAULT 0,
    never_stored   BIGINT NOT NULL DEFAULT 0,
    trusted_seq    BIGINT,
    trusted_ms     BIGINT,
    skew_ms        BIGINT,
    PRIMARY KEY (home, epoch)
);
INSERT INTO "gateways" VALUES('h001','9f3a01c2',-6,0,0,NULL,0,NULL,0,NULL,NULL,0,0,0,0,NULL,NULL,NULL);
CREATE TABLE health (
    home     TEXT   NOT NULL PRIMARY KEY,
    time_ms  BIGINT,
    heard_ms BIGINT NOT NULL,
    payload  TEXT   NOT NULL
);
INSERT INTO "health" VALUES('h001',1772439930120,1772439930120,'{"epoch":"9f3a01c2","t":1772439930120,"walks":{"next":7,"backlog":1},"line":"77aa0c3d"}');
CREATE TABLE holds (
    home        TEXT   NOT NULL,
    stream      TEXT   NOT NULL,
    epoch       TEXT   NOT NULL,
    kind        TEXT   NOT NULL,
    found_ms    BIGINT NOT NULL,
    other_home  TEXT,
    sure_to     BIGINT NOT NULL,
    doubted_to  BIGINT NOT NULL,
    own_from_ms BIGINT,
    own_to_ms   BIGINT,
    PRIMARY KEY (home, stream, epoch)
);
CREATE TABLE home_files (
    home      TEXT   NOT NULL PRIMARY KEY,
    file      TEXT   NOT NULL,
    stored_ms BIGINT NOT NULL
);
INSERT INTO "home_files" VALUES('h002','{
  "version": 1,
  "home": "h002",
  "timezone": "Europe/Berlin",
  "sensors": [
    { "id": "a" },
    { "id": "b" },
    { "id": "c" },
    { "id": "d" }
  ],
  "line": {
    "sensors": ["a", "b", "c", "d"],
    "positionsCm": [0, 61, 122, 183]
  }
}
',1797749106708);
INSERT INTO "home_files" VALUES('h003','{
  "version": 1,
  "home": "h003",
  "timezone": "UTC",
  "sensors": [
    { "id": "a" }
  ]
}
',1797749107129);
CREATE TABLE import_alerts (
    home     TEXT   NOT NULL,
    source   TEXT   NOT NULL,
    alert    TEXT   NOT NULL,
    sensor   TEXT   NOT NULL,
    from_ms  BIGINT NOT NULL,
    until_ms BIGINT,
    PRIMARY KEY (home, from_ms, source, alert, sensor)
);
CREATE TABLE import_inputs (
    home     TEXT   NOT NULL,
    hour_ms  BIGINT NOT NULL,
    source   TEXT   NOT NULL,
    first_ms BIGINT NOT NULL,
    last_ms  BIGINT NOT NULL,
    inputs   BYTEA  NOT NULL,
    PRIMARY KEY (home, hour_ms, source)
);
INSERT INTO "import_inputs" VALUES('h002',1740898800000,'log/e7f3532a',1740899400100,1740900001930,X'A4D024020161E204020162E204020163E2040201649AC124020161E204020162E204020163E204020164');
INSERT INTO "import_inputs" VALUES('h002',1772434800000,'log/e7f3532a',1772435400100,1772436001930,X'A4D024020161E204020162E204020163E2040201649AC124020161E204020162E204020163E204020164');
CREATE TABLE import_restarts (
    home    TEXT   NOT NULL,
    source  TEXT   NOT NULL,
    time_ms BIGINT NOT NULL,
    flash   BYTEA  NOT NULL,
    PRIMARY KEY (home, source, time_ms)
);
INSERT INTO "import_restarts" VALUES('h002','log/e7f3532a',1772435400100,X'1767672D65312D35666533323461612D30303030303030314C0000002683010001000000A4B9B0559501000043BEB76202F9EFBEC4046FDFB92607CC4ADD83B1DBFA268301000200000064E1B9559501000043BEB76202F9EFBEC4046FDFB92607CC4ADD064D7CB40767672D73312D619F00000004000000AA24E35F0100000300000003000000000000000300000003000000000000002A53F3E702000000E24E0900AB4E0900E34E090000000000E24E0900AB4E0900E34E0900000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000660073BC0767672D73312D629F00000003000000AA24E35F0100000300000003000000000000000200000002000000000000002A53F3E702000000E24E0900AB4E0900E34E090000000000E24E0900AB4E0900E34E0900000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000F665600B1767672D77312D35666533323461612D30303030303030313A0000001DB8011001000000A4B9B055950100E80300006202C40426077FB0BCD51DB801100200000064E1B955950100E80300006202C4042607C4DC50840767672D78312D61E8000000020000000000000000000000000000000000000013822CECAA24E35F000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000002A53F3E70404D812AB2A55550100000000000000000000000000000000000000000005000000000000000000000000000100803E0000AB2A555500000000000000000000000000000000000000000000040000000000000000000000000000000000000017316D610767672D78312D62E8000000030000000000000000000000000000000000000013822CECAA24E35F000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000002A53F3E704048D12AB2A55550200000000000000000000000000000000000000000006000000000000000000000000000200803E0000AB2A5555000000000000000000000000000000000000000000000400000000000000000000000000000000000000BEC820CE');
CREATE TABLE import_sources (
    home     TEXT   NOT NULL,
    source   TEXT   NOT NULL,
    revision BIGINT NOT NULL,
    due_ms   BIGINT,
    PRIMARY KEY (home, source)
);
INSERT INTO "import_sources" VALUES('h002','log/e7f3532a',1,NULL);
CREATE TABLE import_zones (
    home     TEXT   NOT NULL,
    zone     TEXT   NOT NULL,
    first_ms BIGINT NOT NULL,
    last_ms  BIGINT NOT NULL,
    PRIMARY KEY (home, zone, first_ms, last_ms)
);
INSERT INTO "import_zones" VALUES('h001','',1772439330120,1772442930120);
INSERT INTO "import_zones" VALUES('h002','Europe/Berlin',1740899400100,1772436001930);
CREATE TABLE imported (
    home TEXT NOT NULL PRIMARY KEY
);
INSERT INTO "imported" VALUES('h001');
INSERT INTO "imported" VALUES('h002');
CREATE TABLE line_history (
    home    TEXT   NOT NULL,
    time_ms BIGINT NOT NULL,
    line    TEXT   NOT NULL,
    PRIMARY KEY (home, time_ms)
);
INSERT INTO "line_history" VALUES('h001',1772439330120,'0b7e44f1');
INSERT INTO "line_history" VALUES('h001',1772439930120,'77aa0c3d');
INSERT INTO "line_history" VALUES('h002',1740899400100,'e7f3532a');
CREATE TABLE lost (
    home     TEXT   NOT NULL,
    stream   TEXT   NOT NULL,
    epoch    TEXT   NOT NULL,
    from_seq BIGINT NOT NULL,
    to_seq   BIGINT NOT NULL,
    PRIMARY KEY (home, stream, epoch, from_seq)
);
INSERT INTO "lost" VALUES('h001','walk','9f3a01c2',3,3);
CREATE TABLE rejected (
    digest      TEXT   NOT NULL PRIMARY KEY,
    home        TEXT,
    topic       TEXT   NOT NULL,
    received_ms BIGINT NOT NULL,
    reason      TEXT   NOT NULL,
    payload     BYTEA  NOT NULL
, stream TEXT, epoch TEXT, seq BIGINT);
INSERT INTO "rejected" VALUES('2294594588e0d6f26b66e0a2800a645aaa4ed309b1f796484f4a4fa529ec600c','h001','gait/v1/h001/walk',1772439330120,'The payload is not well-formed JSON in UTF-8, or it repeats a field.',X'6A756E6B',NULL,NULL,NULL);
CREATE TABLE retired (
    home    TEXT   NOT NULL PRIMARY KEY,
    time_ms BIGINT NOT NULL
);
INSERT INTO "retired" VALUES('h003',1797749107496);
CREATE TABLE service_state (
    name  TEXT   NOT NULL PRIMARY KEY,
    value BIGINT NOT NULL
);
INSERT INTO "service_state" VALUES('form_key',7330546035158563746);
INSERT INTO "service_state" VALUES('listened_ms',1797749113324);
INSERT INTO "service_state" VALUES('resumed_ms',1797749113324);
CREATE TABLE status (
    home     TEXT   NOT NULL PRIMARY KEY,
    state    TEXT   NOT NULL,
    since_ms BIGINT NOT NULL
);
INSERT INTO "status" VALUES('h001','online',1772439330120);
CREATE TABLE streams (
    home       TEXT    NOT NULL,
    stream     TEXT    NOT NULL,
    epoch      TEXT    NOT NULL,
    made_to    BIGINT  NOT NULL,
    sent_to    BIGINT  NOT NULL,
    settled_to BIGINT  NOT NULL DEFAULT 0,
    gone_to    BIGINT  NOT NULL DEFAULT 0,
    look_ms    BIGINT  DEFAULT 0,
    ask_ms     BIGINT,
    asks       INTEGER NOT NULL DEFAULT 0,
    answers    INTEGER NOT NULL DEFAULT 0,
    asked_id   BIGINT,
    asked_to   BIGINT, origin TEXT, asked_from BIGINT, asked_sent BIGINT, gone_from BIGINT NOT NULL DEFAULT 1, id_step INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (home, stream, epoch)
);
INSERT INTO "streams" VALUES('h001','events','9f3a01c2',1,1,1,0,NULL,NULL,0,0,NULL,NULL,NULL,NULL,NULL,1,0);
INSERT INTO "streams" VALUES('h001','walk','9f3a01c2',6,5,3,0,1797749120141,1797749120141,1,0,1797749110141,4,NULL,4,5,1,0);
CREATE TABLE walks (
    home       TEXT    NOT NULL,
    epoch      TEXT    NOT NULL,
    seq        BIGINT  NOT NULL,
    time_ms    BIGINT,
    direction  INTEGER NOT NULL,
    speed_mm_s INTEGER NOT NULL,
    at_ms      TEXT    NOT NULL,
    flags      INTEGER NOT NULL, source TEXT,
    PRIMARY KEY (home, epoch, seq)
);
INSERT INTO "walks" VALUES('h001','9f3a01c2',1,1772439390120,1,1023,'[0,610,null,1790]',16,NULL);
INSERT INTO "walks" VALUES('h001','9f3a01c2',2,1772439450120,1,1023,'[0,610,null,1790]',16,NULL);
INSERT INTO "walks" VALUES('h001','9f3a01c2',5,1772439630120,1,1023,'[0,610,null,1790]',16,NULL);
INSERT INTO "walks" VALUES('h002','5fe324aa',1,1740899400100,1,1000,'[0,610,1220,1830]',16,'log/e7f3532a');
INSERT INTO "walks" VALUES('h002','5fe324aa',2,1740900000100,1,1000,'[0,610,1220,1830]',16,'log/e7f3532a');
INSERT INTO "walks" VALUES('h002','5fe324aa',3,1772435400100,1,1000,'[0,610,1220,1830]',16,'log/e7f3532a');
INSERT INTO "walks" VALUES('h002','5fe324aa',4,1772436000100,1,1000,'[0,610,1220,1830]',16,'log/e7f3532a');
CREATE TABLE watched (
    home         TEXT   NOT NULL PRIMARY KEY,
    since_ms     BIGINT NOT NULL,
    due_ms       BIGINT NOT NULL,
    analysed_ms  BIGINT,
    until_ms     BIGINT,
    last_walk_ms BIGINT,
    file_ms      BIGINT,
    figures      TEXT,
    failure      TEXT,
    visits       TEXT
);
INSERT INTO "watched" VALUES('h001',1797749108113,1797811200000,1797749109132,1797724800000,1772439630120,NULL,'{"verdict":"It is too early to tell whether the speed is changing.","firstDay":"2026-03-02","lastDay":"2026-03-02","daysWithWalks":1,"walks":3,"speed":null,"speedInterval":null,"calibrated":false,"overall":null,"slopePerYear":null,"walksPerDay":3,"weeks":[1.023]}',NULL,'{"4ca2eb475b43e4ec282a11513ef48eecaf615d95dd6075b3138562cd50a45cce":[]}');
INSERT INTO "watched" VALUES('h002',1797749108113,1797807600000,1797749109568,1797721200000,1772436000100,1797749106708,'{"verdict":"It is too early to tell whether the speed is changing.","firstDay":"2025-03-02","lastDay":"2026-03-02","daysWithWalks":2,"walks":4,"speed":null,"speedInterval":null,"calibrated":false,"overall":null,"slopePerYear":null,"walksPerDay":2,"weeks":[null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null]}',NULL,'{"de1afec318beee5d4551f1a3d0dbaa7508db0dfa86bba35c790721a7663433d5":[]}');
INSERT INTO "watched" VALUES('h003',1797749108113,0,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE INDEX walks_by_time ON walks (home, time_ms);
CREATE INDEX batches_by_time ON batches (home, time_ms);
CREATE INDEX rejected_by_home ON rejected (home);
CREATE VIEW firings AS
    SELECT DISTINCT b.home,
           b.time_ms + json_extract(e.value, '$[0]') AS time_ms,
           json_extract(e.value, '$[1]') AS sensor,
           json_extract(e.value, '$[2]') AS state
    FROM batches b, json_each(b.events) e
    WHERE b.time_ms IS NOT NULL;
CREATE VIEW homes AS
    SELECT home FROM streams UNION SELECT home FROM status UNION SELECT home FROM health UNION SELECT home FROM imported
    UNION SELECT home FROM rejected WHERE home IS NOT NULL UNION SELECT home FROM home_files;
CREATE INDEX walks_dated_ahead ON walks (home) WHERE flags >= 128;
CREATE INDEX gateways_by_epoch ON gateways (epoch);
CREATE INDEX deferred_by_home ON deferred (home, place);
CREATE INDEX watched_by_due ON watched (due_ms);
CREATE INDEX alarms_by_home ON alarms (home);
CREATE INDEX deliveries_by_sent ON deliveries (channel, sent_ms);
COMMIT;
