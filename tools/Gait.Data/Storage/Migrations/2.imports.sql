-- A source is a home's recordings of one kind, measured with one line. Null for a walk that `gait import` does not measure again.
ALTER TABLE walks ADD COLUMN source TEXT;

CREATE TABLE import_sources (
    home     TEXT   NOT NULL,
    source   TEXT   NOT NULL,
    revision BIGINT NOT NULL,
    due_ms   BIGINT,
    PRIMARY KEY (home, source)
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

CREATE TABLE import_restarts (
    home    TEXT   NOT NULL,
    source  TEXT   NOT NULL,
    time_ms BIGINT NOT NULL,
    flash   BYTEA  NOT NULL,
    PRIMARY KEY (home, source, time_ms)
);

CREATE TABLE import_alerts (
    home     TEXT   NOT NULL,
    source   TEXT   NOT NULL,
    alert    TEXT   NOT NULL,
    sensor   TEXT   NOT NULL,
    from_ms  BIGINT NOT NULL,
    until_ms BIGINT,
    PRIMARY KEY (home, from_ms, source, alert, sensor)
);

CREATE TABLE import_zones (
    home     TEXT   NOT NULL,
    zone     TEXT   NOT NULL,
    first_ms BIGINT NOT NULL,
    last_ms  BIGINT NOT NULL,
    PRIMARY KEY (home, zone, first_ms, last_ms)
);

-- Version 1 did not note in which zone it read a file.
INSERT INTO import_zones (home, zone, first_ms, last_ms)
    SELECT home, '', min(time_ms), max(time_ms) + 3600000
    FROM (SELECT home, time_ms FROM batches WHERE epoch IS NULL AND home IN (SELECT home FROM imported)
          UNION ALL
          SELECT home, time_ms FROM walks WHERE at_ms = '[]' AND home IN (SELECT home FROM imported)) AS stored
    WHERE time_ms IS NOT NULL
    GROUP BY home;
