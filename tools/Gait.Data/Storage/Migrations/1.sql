-- Both engines run this file, then their own. docs/database.md explains each column.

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
CREATE INDEX walks_by_time ON walks (home, time_ms);

CREATE TABLE batches (
    home    TEXT    NOT NULL,
    epoch   TEXT,
    seq     BIGINT,
    time_ms BIGINT,
    flags   INTEGER NOT NULL,
    events  TEXT    NOT NULL,
    UNIQUE (home, epoch, seq)
);
CREATE INDEX batches_by_time ON batches (home, time_ms);

CREATE TABLE status (
    home     TEXT   NOT NULL PRIMARY KEY,
    state    TEXT   NOT NULL,
    since_ms BIGINT NOT NULL
);

CREATE TABLE health (
    home     TEXT   NOT NULL PRIMARY KEY,
    time_ms  BIGINT,
    heard_ms BIGINT NOT NULL,
    payload  TEXT   NOT NULL
);

CREATE TABLE line_history (
    home    TEXT   NOT NULL,
    time_ms BIGINT NOT NULL,
    line    TEXT   NOT NULL,
    PRIMARY KEY (home, time_ms)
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
CREATE INDEX rejected_by_home ON rejected (home);

CREATE TABLE imported (
    home TEXT NOT NULL PRIMARY KEY
);

CREATE TABLE erased (
    digest TEXT   NOT NULL PRIMARY KEY,
    to_seq BIGINT NOT NULL
);

CREATE VIEW homes AS
    SELECT home FROM streams UNION SELECT home FROM status UNION SELECT home FROM health UNION SELECT home FROM imported
    UNION SELECT home FROM rejected WHERE home IS NOT NULL;
