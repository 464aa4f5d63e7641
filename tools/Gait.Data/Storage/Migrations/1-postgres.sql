CREATE VIEW firings AS
    SELECT DISTINCT b.home,
           b.time_ms + (e ->> 0)::bigint AS time_ms,
           e ->> 1 AS sensor,
           (e ->> 2)::integer AS state
    FROM batches b, json_array_elements(b.events::json) e
    WHERE b.time_ms IS NOT NULL;

-- These rows change with nearly every message. Room on the page lets an update leave the index alone.
ALTER TABLE streams SET (fillfactor = 50);
ALTER TABLE health SET (fillfactor = 50);
