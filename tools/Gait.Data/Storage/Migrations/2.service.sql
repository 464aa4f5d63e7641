-- What `gait serve` keeps.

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
CREATE INDEX watched_by_due ON watched (due_ms);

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
CREATE INDEX alarms_by_home ON alarms (home);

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
CREATE INDEX deliveries_by_sent ON deliveries (channel, sent_ms);

CREATE TABLE service_state (
    name  TEXT   NOT NULL PRIMARY KEY,
    value BIGINT NOT NULL
);
