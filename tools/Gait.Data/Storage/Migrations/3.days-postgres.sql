-- The rows are taken in one order, so that two writers cannot wait for each other.
CREATE FUNCTION revise_days() RETURNS trigger LANGUAGE plpgsql AS $body$
BEGIN
    INSERT INTO day_revisions SELECT DISTINCT home, time_ms / 86400000, 1 FROM touched WHERE time_ms IS NOT NULL ORDER BY 1, 2
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = day_revisions.revision + 1;
    RETURN NULL;
END
$body$;

CREATE TRIGGER walks_added AFTER INSERT ON walks REFERENCING NEW TABLE AS touched EXECUTE FUNCTION revise_days();
CREATE TRIGGER walks_changed_from AFTER UPDATE ON walks REFERENCING OLD TABLE AS touched EXECUTE FUNCTION revise_days();
CREATE TRIGGER walks_changed_to AFTER UPDATE ON walks REFERENCING NEW TABLE AS touched EXECUTE FUNCTION revise_days();
CREATE TRIGGER walks_removed AFTER DELETE ON walks REFERENCING OLD TABLE AS touched EXECUTE FUNCTION revise_days();
CREATE TRIGGER batches_added AFTER INSERT ON batches REFERENCING NEW TABLE AS touched EXECUTE FUNCTION revise_days();
CREATE TRIGGER batches_changed_from AFTER UPDATE ON batches REFERENCING OLD TABLE AS touched EXECUTE FUNCTION revise_days();
CREATE TRIGGER batches_changed_to AFTER UPDATE ON batches REFERENCING NEW TABLE AS touched EXECUTE FUNCTION revise_days();
CREATE TRIGGER batches_removed AFTER DELETE ON batches REFERENCING OLD TABLE AS touched EXECUTE FUNCTION revise_days();

-- Today's row changes with every message. Room on the page lets an update leave the index alone.
ALTER TABLE day_revisions SET (fillfactor = 70);
