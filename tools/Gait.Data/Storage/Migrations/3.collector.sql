ALTER TABLE streams DROP COLUMN id_step;

-- What a set-aside message counts towards its home's limit. Null for a good record that only waits for a decision.
ALTER TABLE rejected ADD COLUMN counted_bytes BIGINT;
CREATE INDEX rejected_counted ON rejected (home, counted_bytes) WHERE counted_bytes IS NOT NULL;

CREATE TABLE sensor_names (
    home TEXT NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (home, name)
);

CREATE TABLE over_limit (
    home     TEXT   NOT NULL PRIMARY KEY,
    reason   TEXT   NOT NULL,
    messages BIGINT NOT NULL,
    first_ms BIGINT NOT NULL
);

ALTER TABLE walks ADD COLUMN tag TEXT;
