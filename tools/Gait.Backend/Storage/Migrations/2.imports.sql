-- The alerts that the firmware raised while it measured imported recordings.
CREATE TABLE import_alerts (
    home     TEXT   NOT NULL,
    alert    TEXT   NOT NULL,
    sensor   TEXT   NOT NULL,
    from_ms  BIGINT NOT NULL,
    until_ms BIGINT,
    PRIMARY KEY (home, from_ms, alert, sensor)
);
