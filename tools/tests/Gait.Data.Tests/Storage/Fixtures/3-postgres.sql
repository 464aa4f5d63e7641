-- A dump of a version 3 database, without its schema's name. Later releases must open it as it is.
CREATE FUNCTION revise_days() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    INSERT INTO day_revisions SELECT DISTINCT home, time_ms / 86400000, 1 FROM touched WHERE time_ms IS NOT NULL ORDER BY 1, 2
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = day_revisions.revision + 1;
    RETURN NULL;
END
$$;
CREATE TABLE alarm_notes (
    alarm text NOT NULL,
    home text NOT NULL,
    time_ms bigint NOT NULL,
    who text,
    note text NOT NULL
);
CREATE TABLE alarms (
    id text NOT NULL,
    home text NOT NULL,
    kind text NOT NULL,
    subject text NOT NULL,
    day text NOT NULL,
    raised_ms bigint NOT NULL,
    summary text NOT NULL,
    history integer NOT NULL,
    ended_ms bigint,
    acknowledged_ms bigint,
    acknowledged_by text,
    note text,
    cause text DEFAULT ''::text NOT NULL,
    resident text,
    records bigint DEFAULT 0 NOT NULL,
    analysed integer DEFAULT 0 NOT NULL,
    latest text,
    outcome text
);
CREATE TABLE audit (
    time_ms bigint NOT NULL,
    who text NOT NULL,
    home text,
    what text NOT NULL
);
CREATE TABLE batches (
    home text NOT NULL,
    epoch text,
    seq bigint,
    time_ms bigint,
    flags integer NOT NULL,
    events text NOT NULL
);
CREATE TABLE broker_logins (
    home text NOT NULL,
    password_hash text NOT NULL
);
CREATE TABLE checks (
    home text NOT NULL,
    epoch text NOT NULL,
    seq bigint NOT NULL,
    ask_ms bigint NOT NULL,
    asks integer DEFAULT 0 NOT NULL,
    asked_id bigint
);
CREATE TABLE collectors (
    id text NOT NULL,
    commits bigint NOT NULL
);
CREATE TABLE day_results (
    home text NOT NULL,
    name text NOT NULL,
    inputs bigint NOT NULL,
    result text NOT NULL
);
CREATE TABLE day_revisions (
    home text NOT NULL,
    utc_day bigint NOT NULL,
    revision bigint NOT NULL
)
WITH (fillfactor='70');
CREATE TABLE days (
    home text NOT NULL,
    day bigint NOT NULL,
    method bigint NOT NULL,
    revision bigint NOT NULL,
    walks bytea NOT NULL,
    summary bytea NOT NULL,
    runs bytea NOT NULL
);
CREATE TABLE deferred (
    home text NOT NULL,
    received_ms bigint NOT NULL,
    place bigint NOT NULL,
    topic text NOT NULL,
    retained integer NOT NULL,
    payload bytea NOT NULL
);
CREATE TABLE deliveries (
    id text NOT NULL,
    channel text NOT NULL,
    home text NOT NULL,
    due_ms bigint NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    sent_ms bigint,
    failure text,
    first_failed_ms bigint
);
CREATE TABLE diary (
    home text NOT NULL,
    id text NOT NULL,
    kind text NOT NULL,
    first_day text NOT NULL,
    last_day text,
    hours text,
    name text,
    value double precision,
    note text,
    who text,
    added_ms bigint NOT NULL
);
CREATE TABLE doubts (
    home text NOT NULL,
    epoch text NOT NULL,
    from_seq bigint NOT NULL,
    to_seq bigint NOT NULL,
    earliest_ms bigint NOT NULL,
    latest_ms bigint NOT NULL
);
CREATE TABLE erased (
    digest text NOT NULL,
    to_seq bigint NOT NULL,
    until_ms bigint,
    boot bigint
);
CREATE TABLE firing_runs (
    home text NOT NULL,
    utc_day bigint NOT NULL,
    runs bytea NOT NULL
);
CREATE VIEW firings AS
 SELECT DISTINCT b.home,
    (b.time_ms + ((e.value ->> 0))::bigint) AS time_ms,
    (e.value ->> 1) AS sensor,
    ((e.value ->> 2))::integer AS state
   FROM batches b,
    LATERAL json_array_elements((b.events)::json) e(value)
  WHERE (b.time_ms IS NOT NULL);
CREATE TABLE forks (
    home text NOT NULL,
    stream text NOT NULL,
    epoch text NOT NULL,
    generation integer NOT NULL,
    from_seq bigint NOT NULL,
    found_ms bigint NOT NULL
);
CREATE TABLE gait_schema (
    version integer NOT NULL,
    id text NOT NULL
);
CREATE TABLE gateways (
    home text NOT NULL,
    epoch text NOT NULL,
    first_turn bigint NOT NULL,
    turn bigint DEFAULT 0 NOT NULL,
    returns bigint DEFAULT 0 NOT NULL,
    boot bigint,
    uptime_s bigint DEFAULT 0 NOT NULL,
    time_ms bigint,
    heard_ms bigint DEFAULT 0 NOT NULL,
    prior_boot bigint,
    prior_start_ms bigint,
    next_seq bigint DEFAULT 0 NOT NULL,
    waiting bigint DEFAULT 0 NOT NULL,
    unstored bigint DEFAULT 0 NOT NULL,
    never_stored bigint DEFAULT 0 NOT NULL,
    trusted_seq bigint,
    trusted_ms bigint,
    skew_ms bigint
)
WITH (fillfactor='50');
CREATE TABLE health (
    home text NOT NULL,
    time_ms bigint,
    heard_ms bigint NOT NULL,
    payload text NOT NULL
)
WITH (fillfactor='50');
CREATE TABLE holds (
    home text NOT NULL,
    stream text NOT NULL,
    epoch text NOT NULL,
    kind text NOT NULL,
    found_ms bigint NOT NULL,
    other_home text,
    sure_to bigint NOT NULL,
    doubted_to bigint NOT NULL,
    own_from_ms bigint,
    own_to_ms bigint
);
CREATE TABLE home_files (
    home text NOT NULL,
    file text NOT NULL,
    stored_ms bigint NOT NULL
);
CREATE TABLE imported (
    home text NOT NULL
);
CREATE TABLE rejected (
    digest text NOT NULL,
    home text,
    topic text NOT NULL,
    received_ms bigint NOT NULL,
    reason text NOT NULL,
    payload bytea NOT NULL,
    stream text,
    epoch text,
    seq bigint,
    counted_bytes bigint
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
    asked_to bigint,
    origin text,
    asked_from bigint,
    asked_sent bigint,
    gone_from bigint DEFAULT 1 NOT NULL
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
  WHERE (rejected.home IS NOT NULL)
UNION
 SELECT home_files.home
   FROM home_files;
CREATE TABLE import_alerts (
    home text NOT NULL,
    source text NOT NULL,
    alert text NOT NULL,
    sensor text NOT NULL,
    from_ms bigint NOT NULL,
    until_ms bigint
);
CREATE TABLE import_inputs (
    home text NOT NULL,
    hour_ms bigint NOT NULL,
    source text NOT NULL,
    first_ms bigint NOT NULL,
    last_ms bigint NOT NULL,
    inputs bytea NOT NULL
);
CREATE TABLE import_restarts (
    home text NOT NULL,
    source text NOT NULL,
    time_ms bigint NOT NULL,
    flash bytea NOT NULL
);
CREATE TABLE import_sources (
    home text NOT NULL,
    source text NOT NULL,
    revision bigint NOT NULL,
    due_ms bigint
);
CREATE TABLE import_zones (
    home text NOT NULL,
    zone text NOT NULL,
    first_ms bigint NOT NULL,
    last_ms bigint NOT NULL
);
CREATE TABLE line_history (
    home text NOT NULL,
    time_ms bigint NOT NULL,
    line text NOT NULL
);
CREATE TABLE logins (
    name text NOT NULL,
    role text NOT NULL,
    password_hash text NOT NULL,
    stamp text NOT NULL
);
CREATE TABLE lost (
    home text NOT NULL,
    stream text NOT NULL,
    epoch text NOT NULL,
    from_seq bigint NOT NULL,
    to_seq bigint NOT NULL
);
CREATE TABLE over_limit (
    home text NOT NULL,
    reason text NOT NULL,
    messages bigint NOT NULL,
    first_ms bigint NOT NULL
);
CREATE TABLE retired (
    home text NOT NULL,
    time_ms bigint NOT NULL
);
CREATE TABLE sensor_names (
    home text NOT NULL,
    name text NOT NULL
);
CREATE TABLE service_state (
    name text NOT NULL,
    value bigint NOT NULL
);
CREATE TABLE walks (
    home text NOT NULL,
    epoch text NOT NULL,
    seq bigint NOT NULL,
    time_ms bigint,
    direction integer NOT NULL,
    speed_mm_s integer NOT NULL,
    at_ms text NOT NULL,
    flags integer NOT NULL,
    source text,
    tag text
);
CREATE TABLE watched (
    home text NOT NULL,
    since_ms bigint NOT NULL,
    due_ms bigint NOT NULL,
    analysed_ms bigint,
    until_ms bigint,
    last_walk_ms bigint,
    file_ms bigint,
    figures text,
    failure text,
    conditions text
);
CREATE TABLE web_keys (
    name text NOT NULL,
    xml text NOT NULL
);
INSERT INTO alarm_notes VALUES ('h001/records-lost/2026-03-02', 'h001', 1797749208346, 'nurse', 'Called the home.');
INSERT INTO alarms VALUES ('h001/records-lost/2026-03-02', 'h001', 'records-lost', '', '2026-03-02', 1797749118663, 'Records are lost beyond recovery: in all 1 walk.', 1, NULL, NULL, NULL, NULL, 'lost', NULL, 1, 0, NULL, NULL);
INSERT INTO audit VALUES (1798903552161, 'root (command line)', NULL, 'Added the login nurse, as a coordinator.');
INSERT INTO audit VALUES (1798903552458, 'root (command line)', 'h002', 'Added to the diary: away, 2026-04-01 to 2026-04-09.');
INSERT INTO batches VALUES ('h001', NULL, NULL, 1772439330120, 0, '[[0,"line1",1]]');
INSERT INTO batches VALUES ('h001', '9f3a01c2', 1, 1772439330120, 0, '[[0,"line1",1],[9200,"Küche",0]]');
INSERT INTO batches VALUES ('h002', NULL, NULL, 1740899400100, 0, '[[0,"a",1],[610,"b",1],[1220,"c",1],[1830,"d",1],[600000,"a",1],[600610,"b",1],[601220,"c",1],[601830,"d",1]]');
INSERT INTO batches VALUES ('h002', NULL, NULL, 1772435400100, 0, '[[0,"a",1],[610,"b",1],[1220,"c",1],[1830,"d",1],[600000,"a",1],[600610,"b",1],[601220,"c",1],[601830,"d",1]]');
INSERT INTO day_results VALUES ('h002', 'conditions', 2236392257915622608, '[]');
INSERT INTO day_results VALUES ('h001', 'conditions', 8537804958095596557, '[]');
INSERT INTO day_revisions VALUES ('h001', 20514, 1);
INSERT INTO day_revisions VALUES ('h002', 20149, 1);
INSERT INTO day_revisions VALUES ('h002', 20514, 1);
INSERT INTO days VALUES ('h002', 20149, -178566150264708190, 1, '\x020108356665333234616101a4f3c2add53201e8070401c5098913cd1c100001c0cf2401e8070401c5098913cd1c10020000', '\x801df0539501000004a4f3c2add5328ad1e7add532ca81c3add532e4c2e7add53204a4f3c2add532e4c2e7add532a4f3c2add532e4c2e7add53202020200040202020290010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000004040000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000009001000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000090010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000004040000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000401610264e1b95595010000016202c6e3b9559501000001630228e6b955950100000164028ae8b9559501000002a4f3c2add5328ad1e7add532', '\x01a4f3c2add532020161e204060162e2040a0163e2040e01649ac12402e20406e2040ae2040e');
INSERT INTO days VALUES ('h002', 20150, -178566150264708190, 1, '\x0000', '\x80791659950100000000000000000000000000000000000000', '\x01');
INSERT INTO days VALUES ('h002', 20514, -178566150264708190, 1, '\x020108356665333234616103a4cb87ebca3301e8070401c5098913cd1c100001c0cf2401e8070401c5098913cd1c10020000', '\x8049a1ab9c01000004a4cb87ebca338aa9acebca33cad987ebca33e49aacebca3304a4cb87ebca33e49aacebca33a4cb87ebca33e49aacebca33020202000402020202900100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000040400000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000090010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000900100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000040400000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000004016102640d6bad9c010000016202c60f6bad9c01000001630228126bad9c0100000164028a146bad9c01000002a4cb87ebca338aa9acebca33', '\x01a4cb87ebca33020161e204060162e2040a0163e2040e01649ac12402e20406e2040ae2040e');
INSERT INTO days VALUES ('h002', 20515, -178566150264708190, 1, '\x0000', '\x80a5c7b09c0100000000000000000000000000000000000000', '\x01');
INSERT INTO days VALUES ('h001', 20514, -9006924174077633874, 1, '\x030108396633613031633201a88ffbecca3301ff070401c50900fd1b100001e0d40301ff070401c50900fd1b100003a0fe0a01ff070401c50900fd1b1003000000', '\x0038d8ab9c01000004a88ffbecca33a8e289edca3388e4feecca33a8e289edca3304a88ffbecca33a8e289edca3388e4feecca33a8e289edca330103000000900100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000090010000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000900100000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000020000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000002056c696e65310148dd9dad9c010000064bc3bc6368650138019ead9c01000002c8baf7ecca33b882f8ecca33', '\x01c8baf7ecca3302056c696e6531f04704064bc3bc636865');
INSERT INTO days VALUES ('h001', 20515, -9006924174077633874, 1, '\x0000', '\x0094feb09c0100000000000000000000000000000000000000', '\x01');
INSERT INTO diary VALUES ('h002', '9cb4421c', 'away', '2026-04-01', '2026-04-09', NULL, NULL, NULL, 'In hospital', 'root (command line)', 1798903552457);
INSERT INTO erased VALUES ('dd1a04c8e2fca67a5a0419a783d6b93d41cbd8907a80dc3128f25f227372c088', 1, NULL, NULL);
INSERT INTO gait_schema VALUES (3, 'b29d9326');
INSERT INTO gateways VALUES ('h001', '9f3a01c2', -6, 0, 0, NULL, 0, NULL, 0, NULL, NULL, 0, 0, 0, 0, NULL, NULL, NULL);
INSERT INTO health VALUES ('h001', 1772439930120, 1772439930120, '{"epoch":"9f3a01c2","t":1772439930120,"walks":{"next":7,"backlog":1},"line":"77aa0c3d"}');
INSERT INTO home_files VALUES ('h002', '{
  "version": 1,
  "home": "h002",
  "timezone": "Europe/Berlin",
  "sensors": [
    { "id": "a" },
    { "id": "b" },
    { "id": "c" },
    { "id": "d" }
  ],
  "line": {
    "sensors": ["a", "b", "c", "d"],
    "positionsCm": [0, 61, 122, 183]
  }
}
', 1797749116732);
INSERT INTO home_files VALUES ('h003', '{
  "version": 1,
  "home": "h003",
  "timezone": "UTC",
  "sensors": [
    { "id": "a" }
  ]
}
', 1797749117273);
INSERT INTO import_inputs VALUES ('h002', 1740898800000, 'log/e7f3532a', 1740899400100, 1740900001930, '\xa4d024020161e204020162e204020163e2040201649ac124020161e204020162e204020163e204020164');
INSERT INTO import_inputs VALUES ('h002', 1772434800000, 'log/e7f3532a', 1772435400100, 1772436001930, '\xa4d024020161e204020162e204020163e2040201649ac124020161e204020162e204020163e204020164');
INSERT INTO import_restarts VALUES ('h002', 'log/e7f3532a', 1772435400100, '\x1767672d65312d35666533323461612d30303030303030314c0000002683010001000000a4b9b0559501000043beb76202f9efbec4046fdfb92607cc4add83b1dbfa268301000200000064e1b9559501000043beb76202f9efbec4046fdfb92607cc4add064d7cb40767672d73312d619f00000004000000aa24e35f0100000300000003000000000000000300000003000000000000002a53f3e702000000e24e0900ab4e0900e34e090000000000e24e0900ab4e0900e34e0900000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000660073bc0767672d73312d629f00000003000000aa24e35f0100000300000003000000000000000200000002000000000000002a53f3e702000000e24e0900ab4e0900e34e090000000000e24e0900ab4e0900e34e0900000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000f665600b1767672d77312d35666533323461612d30303030303030313a0000001db8011001000000a4b9b055950100e80300006202c40426077fb0bcd51db801100200000064e1b955950100e80300006202c4042607c4dc50840767672d78312d61e8000000020000000000000000000000000000000000000013822cecaa24e35f000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000002a53f3e70404d812ab2a55550100000000000000000000000000000000000000000005000000000000000000000000000100803e0000ab2a555500000000000000000000000000000000000000000000040000000000000000000000000000000000000017316d610767672d78312d62e8000000030000000000000000000000000000000000000013822cecaa24e35f000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000002a53f3e704048d12ab2a55550200000000000000000000000000000000000000000006000000000000000000000000000200803e0000ab2a5555000000000000000000000000000000000000000000000400000000000000000000000000000000000000bec820ce');
INSERT INTO import_sources VALUES ('h002', 'log/e7f3532a', 1, NULL);
INSERT INTO import_zones VALUES ('h001', '', 1772439330120, 1772442930120);
INSERT INTO import_zones VALUES ('h002', 'Europe/Berlin', 1740899400100, 1772436001930);
INSERT INTO imported VALUES ('h001');
INSERT INTO imported VALUES ('h002');
INSERT INTO line_history VALUES ('h001', 1772439330120, '0b7e44f1');
INSERT INTO line_history VALUES ('h001', 1772439930120, '77aa0c3d');
INSERT INTO line_history VALUES ('h002', 1740899400100, 'e7f3532a');
INSERT INTO logins VALUES ('nurse', 'coordinator', 'AQAAAAIAAYagAAAAEMZoe/P7sDtml40Bba58gu2mTXyrFDZYGmQhcSs9QHhb+UkEhSPWP+BHfMOl0tAxng==', '9a2f2d4e5a2067db5b2918f717a8236b');
INSERT INTO lost VALUES ('h001', 'walk', '9f3a01c2', 3, 3);
INSERT INTO rejected VALUES ('2294594588e0d6f26b66e0a2800a645aaa4ed309b1f796484f4a4fa529ec600c', 'h001', 'gait/v1/h001/walk', 1772439330120, 'The payload is not well-formed JSON in UTF-8, or it repeats a field.', '\x6a756e6b', NULL, NULL, NULL, NULL);
INSERT INTO retired VALUES ('h003', 1797749117748);
INSERT INTO sensor_names VALUES ('h001', 'line1');
INSERT INTO service_state VALUES ('listened_ms', 1797749123027);
INSERT INTO service_state VALUES ('resumed_ms', 1797749123027);
INSERT INTO status VALUES ('h001', 'online', 1772439330120);
INSERT INTO streams VALUES ('h001', 'events', '9f3a01c2', 1, 1, 1, 0, NULL, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, 1);
INSERT INTO streams VALUES ('h001', 'walk', '9f3a01c2', 6, 5, 3, 0, 1797749129481, 1797749129481, 1, 0, 1797749119481, 4, NULL, 4, 5, 1);
INSERT INTO walks VALUES ('h001', '9f3a01c2', 1, 1772439390120, 1, 1023, '[0,610,null,1790]', 16, NULL, NULL);
INSERT INTO walks VALUES ('h001', '9f3a01c2', 2, 1772439450120, 1, 1023, '[0,610,null,1790]', 16, NULL, NULL);
INSERT INTO walks VALUES ('h001', '9f3a01c2', 5, 1772439630120, 1, 1023, '[0,610,null,1790]', 16, NULL, NULL);
INSERT INTO walks VALUES ('h002', '5fe324aa', 1, 1740899400100, 1, 1000, '[0,610,1220,1830]', 16, 'log/e7f3532a', NULL);
INSERT INTO walks VALUES ('h002', '5fe324aa', 2, 1740900000100, 1, 1000, '[0,610,1220,1830]', 16, 'log/e7f3532a', NULL);
INSERT INTO walks VALUES ('h002', '5fe324aa', 3, 1772435400100, 1, 1000, '[0,610,1220,1830]', 16, 'log/e7f3532a', NULL);
INSERT INTO walks VALUES ('h002', '5fe324aa', 4, 1772436000100, 1, 1000, '[0,610,1220,1830]', 16, 'log/e7f3532a', NULL);
INSERT INTO watched VALUES ('h003', 1797749118461, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO watched VALUES ('h002', 1797749118461, 1797807600000, 1797749119467, NULL, 1772436000100, 1797749116732, '{"verdict":"It is too early to tell whether the speed is changing.","firstDay":"2025-03-02","lastDay":"2026-03-02","daysWithWalks":2,"walks":4,"speed":null,"speedInterval":null,"calibrated":false,"overall":null,"slopePerYear":null,"walksPerDay":2,"weeks":[null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null,null]}', NULL, NULL);
INSERT INTO watched VALUES ('h001', 1797749118461, 1797811200000, 1797749119921, NULL, 1772439630120, NULL, '{"verdict":"It is too early to tell whether the speed is changing.","firstDay":"2026-03-02","lastDay":"2026-03-02","daysWithWalks":1,"walks":3,"speed":null,"speedInterval":null,"calibrated":false,"overall":null,"slopePerYear":null,"walksPerDay":3,"weeks":[1.023]}', NULL, NULL);
ALTER TABLE ONLY alarms
    ADD CONSTRAINT alarms_pkey PRIMARY KEY (id);
ALTER TABLE ONLY batches
    ADD CONSTRAINT batches_home_epoch_seq_key UNIQUE (home, epoch, seq);
ALTER TABLE ONLY broker_logins
    ADD CONSTRAINT broker_logins_pkey PRIMARY KEY (home);
ALTER TABLE ONLY checks
    ADD CONSTRAINT checks_pkey PRIMARY KEY (home, epoch, seq);
ALTER TABLE ONLY collectors
    ADD CONSTRAINT collectors_pkey PRIMARY KEY (id);
ALTER TABLE ONLY day_results
    ADD CONSTRAINT day_results_pkey PRIMARY KEY (home, name);
ALTER TABLE ONLY day_revisions
    ADD CONSTRAINT day_revisions_pkey PRIMARY KEY (home, utc_day);
ALTER TABLE ONLY days
    ADD CONSTRAINT days_pkey PRIMARY KEY (home, day);
ALTER TABLE ONLY deliveries
    ADD CONSTRAINT deliveries_pkey PRIMARY KEY (id, channel);
ALTER TABLE ONLY diary
    ADD CONSTRAINT diary_pkey PRIMARY KEY (home, id);
ALTER TABLE ONLY doubts
    ADD CONSTRAINT doubts_pkey PRIMARY KEY (home, epoch, from_seq, to_seq);
ALTER TABLE ONLY erased
    ADD CONSTRAINT erased_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY firing_runs
    ADD CONSTRAINT firing_runs_pkey PRIMARY KEY (home, utc_day);
ALTER TABLE ONLY forks
    ADD CONSTRAINT forks_pkey PRIMARY KEY (home, stream, epoch, generation);
ALTER TABLE ONLY gateways
    ADD CONSTRAINT gateways_pkey PRIMARY KEY (home, epoch);
ALTER TABLE ONLY health
    ADD CONSTRAINT health_pkey PRIMARY KEY (home);
ALTER TABLE ONLY holds
    ADD CONSTRAINT holds_pkey PRIMARY KEY (home, stream, epoch);
ALTER TABLE ONLY home_files
    ADD CONSTRAINT home_files_pkey PRIMARY KEY (home);
ALTER TABLE ONLY import_alerts
    ADD CONSTRAINT import_alerts_pkey PRIMARY KEY (home, from_ms, source, alert, sensor);
ALTER TABLE ONLY import_inputs
    ADD CONSTRAINT import_inputs_pkey PRIMARY KEY (home, hour_ms, source);
ALTER TABLE ONLY import_restarts
    ADD CONSTRAINT import_restarts_pkey PRIMARY KEY (home, source, time_ms);
ALTER TABLE ONLY import_sources
    ADD CONSTRAINT import_sources_pkey PRIMARY KEY (home, source);
ALTER TABLE ONLY import_zones
    ADD CONSTRAINT import_zones_pkey PRIMARY KEY (home, zone, first_ms, last_ms);
ALTER TABLE ONLY imported
    ADD CONSTRAINT imported_pkey PRIMARY KEY (home);
ALTER TABLE ONLY line_history
    ADD CONSTRAINT line_history_pkey PRIMARY KEY (home, time_ms);
ALTER TABLE ONLY logins
    ADD CONSTRAINT logins_pkey PRIMARY KEY (name);
ALTER TABLE ONLY logins
    ADD CONSTRAINT logins_stamp_key UNIQUE (stamp);
ALTER TABLE ONLY lost
    ADD CONSTRAINT lost_pkey PRIMARY KEY (home, stream, epoch, from_seq);
ALTER TABLE ONLY over_limit
    ADD CONSTRAINT over_limit_pkey PRIMARY KEY (home);
ALTER TABLE ONLY rejected
    ADD CONSTRAINT rejected_pkey PRIMARY KEY (digest);
ALTER TABLE ONLY retired
    ADD CONSTRAINT retired_pkey PRIMARY KEY (home);
ALTER TABLE ONLY sensor_names
    ADD CONSTRAINT sensor_names_pkey PRIMARY KEY (home, name);
ALTER TABLE ONLY service_state
    ADD CONSTRAINT service_state_pkey PRIMARY KEY (name);
ALTER TABLE ONLY status
    ADD CONSTRAINT status_pkey PRIMARY KEY (home);
ALTER TABLE ONLY streams
    ADD CONSTRAINT streams_pkey PRIMARY KEY (home, stream, epoch);
ALTER TABLE ONLY walks
    ADD CONSTRAINT walks_pkey PRIMARY KEY (home, epoch, seq);
ALTER TABLE ONLY watched
    ADD CONSTRAINT watched_pkey PRIMARY KEY (home);
ALTER TABLE ONLY web_keys
    ADD CONSTRAINT web_keys_pkey PRIMARY KEY (name);
CREATE INDEX alarm_notes_by_alarm ON alarm_notes USING btree (alarm);
CREATE INDEX alarms_by_home ON alarms USING btree (home);
CREATE INDEX audit_by_time ON audit USING btree (time_ms);
CREATE INDEX batches_by_time ON batches USING btree (home, time_ms);
CREATE INDEX deferred_by_home ON deferred USING btree (home, place);
CREATE INDEX deliveries_by_sent ON deliveries USING btree (channel, sent_ms);
CREATE INDEX gateways_by_epoch ON gateways USING btree (epoch);
CREATE INDEX rejected_by_home ON rejected USING btree (home);
CREATE INDEX rejected_counted ON rejected USING btree (home, counted_bytes) WHERE (counted_bytes IS NOT NULL);
CREATE INDEX walks_by_time ON walks USING btree (home, time_ms);
CREATE INDEX walks_dated_ahead ON walks USING btree (home) WHERE (flags >= 128);
CREATE INDEX watched_by_due ON watched USING btree (due_ms);
CREATE TRIGGER batches_added AFTER INSERT ON batches REFERENCING NEW TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION revise_days();
CREATE TRIGGER batches_changed_from AFTER UPDATE ON batches REFERENCING OLD TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION revise_days();
CREATE TRIGGER batches_changed_to AFTER UPDATE ON batches REFERENCING NEW TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION revise_days();
CREATE TRIGGER batches_removed AFTER DELETE ON batches REFERENCING OLD TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION revise_days();
CREATE TRIGGER walks_added AFTER INSERT ON walks REFERENCING NEW TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION revise_days();
CREATE TRIGGER walks_changed_from AFTER UPDATE ON walks REFERENCING OLD TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION revise_days();
CREATE TRIGGER walks_changed_to AFTER UPDATE ON walks REFERENCING NEW TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION revise_days();
CREATE TRIGGER walks_removed AFTER DELETE ON walks REFERENCING OLD TABLE AS touched FOR EACH STATEMENT EXECUTE FUNCTION revise_days();
