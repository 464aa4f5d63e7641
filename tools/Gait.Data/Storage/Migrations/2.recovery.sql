-- What the collector keeps to tell gateways apart, to judge their clocks, and to recover.

ALTER TABLE streams ADD COLUMN origin TEXT;
ALTER TABLE streams ADD COLUMN asked_from BIGINT;
ALTER TABLE streams ADD COLUMN asked_sent BIGINT;
ALTER TABLE streams ADD COLUMN gone_from BIGINT NOT NULL DEFAULT 1;
ALTER TABLE streams ADD COLUMN id_step INTEGER NOT NULL DEFAULT 0;

ALTER TABLE rejected ADD COLUMN stream TEXT;
ALTER TABLE rejected ADD COLUMN epoch TEXT;
ALTER TABLE rejected ADD COLUMN seq BIGINT;

ALTER TABLE erased ADD COLUMN until_ms BIGINT;
ALTER TABLE erased ADD COLUMN boot BIGINT;

CREATE INDEX walks_dated_ahead ON walks (home) WHERE flags >= 128;

CREATE TABLE gateways (
    home           TEXT   NOT NULL,
    epoch          TEXT   NOT NULL,
    first_turn     BIGINT NOT NULL,
    turn           BIGINT NOT NULL DEFAULT 0,
    returns        BIGINT NOT NULL DEFAULT 0,
    boot           BIGINT,
    uptime_s       BIGINT NOT NULL DEFAULT 0,
    time_ms        BIGINT,
    heard_ms       BIGINT NOT NULL DEFAULT 0,
    prior_boot     BIGINT,
    prior_start_ms BIGINT,
    next_seq       BIGINT NOT NULL DEFAULT 0,
    waiting        BIGINT NOT NULL DEFAULT 0,
    unstored       BIGINT NOT NULL DEFAULT 0,
    never_stored   BIGINT NOT NULL DEFAULT 0,
    trusted_seq    BIGINT,
    trusted_ms     BIGINT,
    skew_ms        BIGINT,
    PRIMARY KEY (home, epoch)
);
CREATE INDEX gateways_by_epoch ON gateways (epoch);

-- Of two gateways that already share a name, the one with more walks counts as the home's own.
INSERT INTO gateways (home, epoch, first_turn) SELECT home, epoch, -made_to FROM streams WHERE stream = 'walk';

CREATE TABLE forks (
    home       TEXT    NOT NULL,
    stream     TEXT    NOT NULL,
    epoch      TEXT    NOT NULL,
    generation INTEGER NOT NULL,
    from_seq   BIGINT  NOT NULL,
    found_ms   BIGINT  NOT NULL,
    PRIMARY KEY (home, stream, epoch, generation)
);

CREATE TABLE holds (
    home        TEXT   NOT NULL,
    stream      TEXT   NOT NULL,
    epoch       TEXT   NOT NULL,
    kind        TEXT   NOT NULL,
    found_ms    BIGINT NOT NULL,
    other_home  TEXT,
    sure_to     BIGINT NOT NULL,
    doubted_to  BIGINT NOT NULL,
    own_from_ms BIGINT,
    own_to_ms   BIGINT,
    PRIMARY KEY (home, stream, epoch)
);

CREATE TABLE doubts (
    home        TEXT   NOT NULL,
    epoch       TEXT   NOT NULL,
    from_seq    BIGINT NOT NULL,
    to_seq      BIGINT NOT NULL,
    earliest_ms BIGINT NOT NULL,
    latest_ms   BIGINT NOT NULL,
    PRIMARY KEY (home, epoch, from_seq, to_seq)
);

CREATE TABLE checks (
    home     TEXT    NOT NULL,
    epoch    TEXT    NOT NULL,
    seq      BIGINT  NOT NULL,
    ask_ms   BIGINT  NOT NULL,
    asks     INTEGER NOT NULL DEFAULT 0,
    asked_id BIGINT,
    PRIMARY KEY (home, epoch, seq)
);

CREATE TABLE deferred (
    home        TEXT    NOT NULL,
    received_ms BIGINT  NOT NULL,
    place       BIGINT  NOT NULL,
    topic       TEXT    NOT NULL,
    retained    INTEGER NOT NULL,
    payload     BYTEA   NOT NULL
);
CREATE INDEX deferred_by_home ON deferred (home, place);

CREATE TABLE collectors (
    id      TEXT   NOT NULL PRIMARY KEY,
    commits BIGINT NOT NULL
);
