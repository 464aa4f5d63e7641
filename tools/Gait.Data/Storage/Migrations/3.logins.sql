-- The people who may open the pages. A session holds its login's stamp, and ends when no login has that stamp.
CREATE TABLE logins (
    name          TEXT NOT NULL PRIMARY KEY,
    role          TEXT NOT NULL,
    password_hash TEXT NOT NULL,
    stamp         TEXT NOT NULL UNIQUE
);

-- Who changed what. A change that is about no home has none.
CREATE TABLE audit (
    time_ms BIGINT NOT NULL,
    who     TEXT   NOT NULL,
    home    TEXT,
    what    TEXT   NOT NULL
);
CREATE INDEX audit_by_time ON audit (time_ms);

-- Every note on an alarm. The alarm's own `note` repeats the latest.
CREATE TABLE alarm_notes (
    alarm   TEXT   NOT NULL,
    home    TEXT   NOT NULL,
    time_ms BIGINT NOT NULL,
    who     TEXT,
    note    TEXT   NOT NULL
);
CREATE INDEX alarm_notes_by_alarm ON alarm_notes (alarm);
INSERT INTO alarm_notes SELECT id, home, coalesce(acknowledged_ms, raised_ms), acknowledged_by, note FROM alarms WHERE note <> '';

ALTER TABLE alarms ADD COLUMN outcome TEXT;
