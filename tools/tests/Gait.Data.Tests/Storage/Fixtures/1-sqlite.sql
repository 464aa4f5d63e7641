-- A dump of a version 1 database. Later releases must open it as it is.
BEGIN TRANSACTION;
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
CREATE TABLE erased (
    digest TEXT   NOT NULL PRIMARY KEY,
    to_seq BIGINT NOT NULL
);
INSERT INTO "erased" VALUES('dd1a04c8e2fca67a5a0419a783d6b93d41cbd8907a80dc3128f25f227372c088',1);
CREATE TABLE gait_schema (version INTEGER NOT NULL, id TEXT NOT NULL);
INSERT INTO "gait_schema" VALUES(1,'d090feb4');
CREATE TABLE health (
    home     TEXT   NOT NULL PRIMARY KEY,
    time_ms  BIGINT,
    heard_ms BIGINT NOT NULL,
    payload  TEXT   NOT NULL
);
INSERT INTO "health" VALUES('h001',1772439930120,1772439930120,'{"epoch":"9f3a01c2","t":1772439930120,"walks":{"next":7,"backlog":1},"line":"77aa0c3d"}');
CREATE TABLE imported (
    home TEXT NOT NULL PRIMARY KEY
);
INSERT INTO "imported" VALUES('h001');
CREATE TABLE line_history (
    home    TEXT   NOT NULL,
    time_ms BIGINT NOT NULL,
    line    TEXT   NOT NULL,
    PRIMARY KEY (home, time_ms)
);
INSERT INTO "line_history" VALUES('h001',1772439330120,'0b7e44f1');
INSERT INTO "line_history" VALUES('h001',1772439930120,'77aa0c3d');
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
);
INSERT INTO "rejected" VALUES('2294594588e0d6f26b66e0a2800a645aaa4ed309b1f796484f4a4fa529ec600c','h001','gait/v1/h001/walk',1772439330120,'The payload is not well-formed JSON in UTF-8, or it repeats a field.',X'6A756E6B');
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
    asked_to   BIGINT,
    PRIMARY KEY (home, stream, epoch)
);
INSERT INTO "streams" VALUES('h001','events','9f3a01c2',1,1,1,0,NULL,NULL,0,0,NULL,NULL);
INSERT INTO "streams" VALUES('h001','walk','9f3a01c2',6,5,3,3,1772439934120,1772439934120,0,0,NULL,4);
CREATE TABLE walks (
    home       TEXT    NOT NULL,
    epoch      TEXT    NOT NULL,
    seq        BIGINT  NOT NULL,
    time_ms    BIGINT,
    direction  INTEGER NOT NULL,
    speed_mm_s INTEGER NOT NULL,
    at_ms      TEXT    NOT NULL,
    flags      INTEGER NOT NULL,
    PRIMARY KEY (home, epoch, seq)
);
INSERT INTO "walks" VALUES('h001','9f3a01c2',1,1772439390120,1,1023,'[0,610,null,1790]',16);
INSERT INTO "walks" VALUES('h001','9f3a01c2',2,1772439450120,1,1023,'[0,610,null,1790]',16);
INSERT INTO "walks" VALUES('h001','9f3a01c2',5,1772439630120,1,1023,'[0,610,null,1790]',16);
CREATE INDEX walks_by_time ON walks (home, time_ms);
CREATE INDEX batches_by_time ON batches (home, time_ms);
CREATE INDEX rejected_by_home ON rejected (home);
CREATE VIEW homes AS
    SELECT home FROM streams UNION SELECT home FROM status UNION SELECT home FROM health UNION SELECT home FROM imported
    UNION SELECT home FROM rejected WHERE home IS NOT NULL;
CREATE VIEW firings AS
    SELECT DISTINCT b.home,
           b.time_ms + json_extract(e.value, '$[0]') AS time_ms,
           json_extract(e.value, '$[1]') AS sensor,
           json_extract(e.value, '$[2]') AS state
    FROM batches b, json_each(b.events) e
    WHERE b.time_ms IS NOT NULL;
COMMIT;
