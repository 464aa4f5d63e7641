CREATE TABLE batches (
    home    TEXT    NOT NULL,
    epoch   TEXT,
    seq     BIGINT,
    time_ms BIGINT,
    flags   INTEGER NOT NULL,
    events  TEXT    NOT NULL,
    UNIQUE (home, epoch, seq)
);
INSERT INTO "batches" VALUES('h001',NULL,NULL,1773130537345,0,'[[0,"line4",1],[310,"line4",1],[642,"line3",1],[952,"line3",1],[1290,"line2",1],[1600,"line2",1],[1955,"line1",1],[2265,"line1",1],[2778494,"line1",1],[2779472,"line2",1],[2780485,"line3",1],[2781475,"line4",1],[3544666,"line4",1],[3545347,"line3",1],[3545997,"line2",1],[3546649,"line1",1]]');
INSERT INTO "batches" VALUES('h001',NULL,NULL,1773136543224,0,'[[0,"line1",1],[310,"line1",1],[709,"line2",1],[1019,"line2",1],[1410,"line3",1],[1720,"line3",1],[2112,"line4",1],[2422,"line4",1],[2676149,"line4",1],[2676795,"line3",1],[2677431,"line2",1],[2678062,"line1",1]]');
INSERT INTO "batches" VALUES('h001',NULL,NULL,1773140798073,0,'[[0,"line1",1],[642,"line2",1],[1274,"line3",1],[1909,"line4",1],[2753948,"line4",1],[2754258,"line4",1],[2754833,"line3",1],[2755143,"line3",1],[2755705,"line2",1],[2756015,"line2",1],[2756588,"line1",1],[2756898,"line1",1]]');
INSERT INTO "batches" VALUES('h001',NULL,NULL,1773145469056,0,'[[0,"line1",1],[821,"line2",1],[1657,"line3",1],[2441,"line4",1],[425074,"line4",1],[425997,"line3",1],[426908,"line2",1],[427816,"line1",1],[3417732,"line1",1],[3418042,"line1",1],[3418421,"line2",1],[3418731,"line2",1],[3419136,"line3",1],[3419446,"line3",1],[3419820,"line4",1],[3420130,"line4",1]]');
INSERT INTO "batches" VALUES('h001',NULL,NULL,1773150147527,0,'[[0,"line4",1],[983,"line3",1],[1971,"line2",1],[2912,"line1",1],[466366,"line1",1],[467074,"line2",1],[467774,"line3",1],[468492,"line4",1]]');
CREATE TABLE erased (
    digest TEXT   NOT NULL PRIMARY KEY,
    to_seq BIGINT NOT NULL
);
CREATE TABLE gait_schema (version INTEGER NOT NULL, id TEXT NOT NULL);
INSERT INTO "gait_schema" VALUES(1,'9b6c7e41');
CREATE TABLE health (
    home     TEXT   NOT NULL PRIMARY KEY,
    time_ms  BIGINT,
    heard_ms BIGINT NOT NULL,
    payload  TEXT   NOT NULL
);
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
INSERT INTO "line_history" VALUES('h001',1773130537655,'347dbe24');
CREATE TABLE lost (
    home     TEXT   NOT NULL,
    stream   TEXT   NOT NULL,
    epoch    TEXT   NOT NULL,
    from_seq BIGINT NOT NULL,
    to_seq   BIGINT NOT NULL,
    PRIMARY KEY (home, stream, epoch, from_seq)
);
CREATE TABLE rejected (
    digest      TEXT   NOT NULL PRIMARY KEY,
    home        TEXT,
    topic       TEXT   NOT NULL,
    received_ms BIGINT NOT NULL,
    reason      TEXT   NOT NULL,
    payload     BYTEA  NOT NULL
);
CREATE TABLE status (
    home     TEXT   NOT NULL PRIMARY KEY,
    state    TEXT   NOT NULL,
    since_ms BIGINT NOT NULL
);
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
INSERT INTO "walks" VALUES('h001','216775c3',1,1773130537655,-1,1063,'[1645,980,332,0]',16);
INSERT INTO "walks" VALUES('h001','216775c3',2,1773133315839,1,614,'[0,978,1991,2981]',16);
INSERT INTO "walks" VALUES('h001','216775c3',3,1773134082011,-1,923,'[1983,1331,681,0]',16);
INSERT INTO "walks" VALUES('h001','216775c3',4,1773136543534,1,983,'[0,399,1100,1802]',16);
INSERT INTO "walks" VALUES('h001','216775c3',5,1773139219373,-1,957,'[1913,1282,646,0]',16);
INSERT INTO "walks" VALUES('h001','216775c3',6,1773140798073,1,959,'[0,642,1274,1909]',16);
INSERT INTO "walks" VALUES('h001','216775c3',7,1773143552331,-1,768,'[2330,1447,575,0]',16);
INSERT INTO "walks" VALUES('h001','216775c3',8,1773145469056,1,749,'[0,821,1657,2441]',16);
INSERT INTO "walks" VALUES('h001','216775c3',9,1773145894130,-1,668,'[2742,1834,923,0]',16);
INSERT INTO "walks" VALUES('h001','216775c3',10,1773148887098,1,993,'[0,379,1094,1778]',16);
INSERT INTO "walks" VALUES('h001','216775c3',11,1773150147527,-1,628,'[2912,1971,983,0]',16);
INSERT INTO "walks" VALUES('h001','216775c3',12,1773150613893,1,861,'[0,708,1408,2126]',16);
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
