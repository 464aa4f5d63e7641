-- An alarm names its kind of condition in `cause`, and `subject` keeps only the sensor. Each engine's own file parts the two.

ALTER TABLE alarms ADD COLUMN cause TEXT NOT NULL DEFAULT '';
ALTER TABLE alarms ADD COLUMN resident TEXT;
ALTER TABLE alarms ADD COLUMN records BIGINT NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD COLUMN analysed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD COLUMN latest TEXT;

UPDATE alarms SET analysed = 1 WHERE subject = 'resident' OR subject LIKE 'line/%';
UPDATE alarms SET records = CAST(substr(subject, 6) AS BIGINT) WHERE subject LIKE 'lost/%';
UPDATE alarms SET subject = CASE
    WHEN subject = 'resident' THEN kind || '/'
    WHEN subject LIKE 'lost/%' THEN 'lost/'
    WHEN subject LIKE 'line/line-sensor-missing/%' AND home IN (SELECT home FROM home_files WHERE file LIKE '%"pin"%')
        THEN 'sensor-unplugged/' || substr(subject, 26)
    WHEN subject LIKE 'line/%' THEN substr(subject, 6)
    WHEN subject LIKE 'status/alert/%' THEN substr(subject, 14)
    WHEN subject = 'status/gateway' THEN 'gateway-silent/'
    WHEN subject = 'status/walks' THEN 'no-walks/'
    WHEN subject = 'status/broker' THEN 'broker-silent/'
    WHEN subject = 'status/most-gateways' THEN 'fleet-silent/'
    ELSE substr(subject, 8) || '/'
END;

-- The conditions that stood at a home's last analysis, as JSON. Null if there were none.
ALTER TABLE watched ADD COLUMN conditions TEXT;

-- Until it is analysed again, a home has no stored conditions to go by.
UPDATE watched SET until_ms = NULL;
