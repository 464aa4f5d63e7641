-- What people know of a home. Days are the home's own, as 2026-03-02, and hours are written as 09:00-11:30.
-- A stay away that has not ended has no last day. Only a score has a name and a value.
CREATE TABLE diary (
    home      TEXT NOT NULL,
    id        TEXT NOT NULL,
    kind      TEXT NOT NULL,
    first_day TEXT NOT NULL,
    last_day  TEXT,
    hours     TEXT,
    name      TEXT,
    value     DOUBLE PRECISION,
    note      TEXT,
    who       TEXT,
    added_ms  BIGINT NOT NULL,
    PRIMARY KEY (home, id)
);
