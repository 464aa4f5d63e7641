CREATE VIEW firings AS
    SELECT DISTINCT b.home,
           b.time_ms + json_extract(e.value, '$[0]') AS time_ms,
           json_extract(e.value, '$[1]') AS sensor,
           json_extract(e.value, '$[2]') AS state
    FROM batches b, json_each(b.events) e
    WHERE b.time_ms IS NOT NULL;
