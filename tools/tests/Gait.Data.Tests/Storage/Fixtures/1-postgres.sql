-- A dump of a version 1 database, without its schema's name. Later releases must open it as it is.
CREATE TABLE batches (
    home text NOT NULL,
    epoch text,
    seq bigint,
    time_ms bigint,
    flags integer NOT NULL,
    events text NOT NULL
);
CREATE TABLE erased (
    digest text NOT NULL,
    to_seq bigint NOT NULL
);
CREATE VIEW firings AS
 SELECT DISTINCT b.home,
    (b.time_ms + ((e.value ->> 0))::bigint) AS time_ms,
    (e.value ->> 1) AS sensor,
    ((e.value ->> 2))::integer AS state
   FROM batches b,
    LATERAL json_array_elements((b.events)::json) e(value)
  WHERE (b.time_ms IS NOT NULL);
CREATE TABLE gait_schema (
    version integer NOT NULL,
    id text NOT NULL
);
CREATE TABLE health (
    home text NOT NULL,
    time_ms bigint,
    heard_ms bigint NOT NULL,
    payload text NOT NULL
)
WITH (fillfactor='50');
CREATE TABLE imported (
    home text NOT NULL
);
CREATE TABLE rejected (
    digest text NOT NULL,
    home text,
    topic text NOT NULL,
    received_ms bigint NOT NULL,
    reason text NOT NULL,
    payload bytea NOT NULL
);
CREATE TABLE status (
    home text NOT NULL,
    state text NOT NULL,
    since_ms bigint NOT NULL
);
CREATE TABLE streams (
    home text NOT NULL,
    stream text NOT NULL,
    epoch text NOT NULL,
    made_to bigint NOT NULL,
    sent_to bigint NOT NULL,
    settled_to bigint DEFAULT 0 NOT NULL,
    gone_to bigint DEFAULT 0 NOT NULL,
    look_ms bigint DEFAULT 0,
    ask_ms bigint,
    asks integer DEFAULT 0 NOT NULL,
    answers integer DEFAULT 0 NOT NULL,
    asked_id bigint,
    asked_to bigint
)
WITH (fillfactor='50');
CREATE VIEW homes AS
 SELECT streams.home
   FROM streams
UNION
 SELECT status.home
   FROM status
UNION
 SELECT health.home
   FROM health
UNION
 SELECT imported.home
   FROM imported
UNION
 SELECT rejected.home
   FROM rejected
  WHERE (rejected.home IS NOT NULL);
CREATE TABLE line_history (
    home text NOT NULL,
    time_ms bigint NOT NULL,
    line text NOT NULL
);
CREATE TABLE lost (
    home text NOT NULL,
    stream text NOT NULL,
    epoch text NOT NULL,
    from_seq bigint NOT NULL,
    to_seq bigint NOT NULL
);
CREATE TABLE walks (
    home text NOT NULL,
    epoch text NOT NULL,
    seq bigint NOT NULL,
    time_ms bigint,
    direction integer NOT NULL,
    speed_mm_s integer NOT NULL,
    at_ms text NOT NULL,
    flags integer NOT NULL
);
INSERT INTO batches VALUES ('h001', NULL, NULL, 1772439330120, 0, '[[0,"line1",1]]');
INSERT INTO batches VALUES ('h001', '9f3a01c2', 1, 1772439330120, 0, '[[0,"line1",1],[9200,"Küche",0]]');
INSERT INTO erased VALUES ('dd1a04c8e2fca67a5a0419a783d6b93d41cbd8907a80dc3128f25f227372c088', 1);
INSERT INTO gait_schema VALUES (1, 'b29d9326');
INSERT INTO health VALUES ('h001', 1772439930120, 1772439930120, '{"epoch":"9f3a01c2","t":1772439930120,"walks":{"next":7,"backlog":1},"line":"77aa0c3d"}');
INSERT INTO imported VALUES ('h001');
INSERT INTO line_history VALUES ('h001', 1772439330120, '0b7e44f1');
INSERT INTO line_history VALUES ('h001', 1772439930120, '77aa0c3d');
INSERT INTO lost VALUES ('h001', 'walk', '9f3a01c2', 3, 3);
INSERT INTO rejected VALUES ('2294594588e0d6f26b66e0a2800a645aaa4ed309b1f796484f4a4fa529ec600c', 'h001', 'gait/v1/h001/walk', 1772439330120, 'The payload is not well-formed JSON in UTF-8, or it repeats a field.', '\x6a756e6b');
INSERT INTO status VALUES ('h001', 'online', 1772439330120);
INSERT INTO streams VALUES ('h001', 'events', '9f3a01c2', 1, 1, 1, 0, NULL, NULL, 0, 0, NULL, NULL);
INSERT INTO streams VALUES ('h001', 'walk', '9f3a01c2', 6, 5, 3, 3, 1772439934120, 1772439934120, 0, 0, NULL, 4);
INSERT INTO walks VALUES ('h001', '9f3a01c2', 1, 1772439390120, 1, 1023, '[0,610,null,1790]', 16);
INSERT INTO walks VALUES ('h001', '9f3a01c2', 2, 1772439450120, 1, 1023, '[0,610,null,1790]', 16);
INSERT INTO walks VALUES ('h001', '9f3a01c2', 5, 1772439630120, 1, 1023, '[0,610,null,1790]', 16);
ALTER TABLE ONLY batches
    ADD CONSTRAINT batches_home_epoch_seq_key UNIQUE (home, epoch, seq);
ALTER TABLE ONLY erased
    ADD CONSTRAINT erased_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY health
    ADD CONSTRAINT health_pkey PRIMARY KEY (home);
ALTER TABLE ONLY imported
    ADD CONSTRAINT imported_pkey PRIMARY KEY (home);
ALTER TABLE ONLY line_history
    ADD CONSTRAINT line_history_pkey PRIMARY KEY (home, time_ms);
ALTER TABLE ONLY lost
    ADD CONSTRAINT lost_pkey PRIMARY KEY (home, stream, epoch, from_seq);
ALTER TABLE ONLY rejected
    ADD CONSTRAINT rejected_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY status
    ADD CONSTRAINT status_pkey PRIMARY KEY (home);
ALTER TABLE ONLY streams
    ADD CONSTRAINT streams_pkey PRIMARY KEY (home, stream, epoch);
ALTER TABLE ONLY walks
    ADD CONSTRAINT walks_pkey PRIMARY KEY (home, epoch, seq);
CREATE INDEX batches_by_time ON batches USING btree (home, time_ms);
CREATE INDEX rejected_by_home ON rejected USING btree (home);
CREATE INDEX walks_by_time ON walks USING btree (home, time_ms);
