-- How often the walks and batches of each UTC day have changed. Each engine's own file has the triggers that count.
CREATE TABLE day_revisions (
    home     TEXT   NOT NULL,
    utc_day  BIGINT NOT NULL,
    revision BIGINT NOT NULL,
    PRIMARY KEY (home, utc_day)
);
INSERT INTO day_revisions (home, utc_day, revision)
    SELECT home, time_ms / 86400000, 1 FROM walks WHERE time_ms IS NOT NULL
    UNION SELECT home, time_ms / 86400000, 1 FROM batches WHERE time_ms IS NOT NULL;

-- What the analyses need from each local day. Any row can be worked out again from the other tables.
CREATE TABLE days (
    home     TEXT   NOT NULL,
    day      BIGINT NOT NULL,
    method   BIGINT NOT NULL,
    revision BIGINT NOT NULL,
    walks    BYTEA  NOT NULL,
    summary  BYTEA  NOT NULL,
    runs     BYTEA  NOT NULL,
    PRIMARY KEY (home, day)
);

-- What was worked out from all of a home's days, with a fingerprint of its inputs. These rows can be worked out again too.
CREATE TABLE day_results (
    home   TEXT   NOT NULL,
    name   TEXT   NOT NULL,
    inputs BIGINT NOT NULL,
    result TEXT   NOT NULL,
    PRIMARY KEY (home, name)
);

-- All that remains of the firings that --keep-firings-days has dropped.
CREATE TABLE firing_runs (
    home    TEXT   NOT NULL,
    utc_day BIGINT NOT NULL,
    runs    BYTEA  NOT NULL,
    PRIMARY KEY (home, utc_day)
);

ALTER TABLE watched DROP COLUMN visits;
