-- The keys that protect the pages' forms and cookies, shared by all instances. They replace the one secret that every form carried.
CREATE TABLE web_keys (
    name TEXT NOT NULL PRIMARY KEY,
    xml  TEXT NOT NULL
);
DELETE FROM service_state WHERE name = 'form_key';

-- When the first attempt failed, so that a channel that stays broken can be told from one that stumbles.
ALTER TABLE deliveries ADD COLUMN first_failed_ms BIGINT;

-- Each home's login to the embedded broker, as the SHA-256 of a random password.
CREATE TABLE broker_logins (
    home          TEXT NOT NULL PRIMARY KEY,
    password_hash TEXT NOT NULL
);
