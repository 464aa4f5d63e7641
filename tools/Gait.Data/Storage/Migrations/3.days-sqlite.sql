CREATE TRIGGER walks_added AFTER INSERT ON walks BEGIN
    INSERT INTO day_revisions SELECT new.home, new.time_ms / 86400000, 1 WHERE new.time_ms IS NOT NULL
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = revision + 1;
END;
CREATE TRIGGER walks_changed AFTER UPDATE ON walks BEGIN
    INSERT INTO day_revisions SELECT old.home, old.time_ms / 86400000, 1 WHERE old.time_ms IS NOT NULL
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = revision + 1;
    INSERT INTO day_revisions SELECT new.home, new.time_ms / 86400000, 1 WHERE new.time_ms IS NOT NULL
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = revision + 1;
END;
CREATE TRIGGER walks_removed AFTER DELETE ON walks BEGIN
    INSERT INTO day_revisions SELECT old.home, old.time_ms / 86400000, 1 WHERE old.time_ms IS NOT NULL
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = revision + 1;
END;
CREATE TRIGGER batches_added AFTER INSERT ON batches BEGIN
    INSERT INTO day_revisions SELECT new.home, new.time_ms / 86400000, 1 WHERE new.time_ms IS NOT NULL
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = revision + 1;
END;
CREATE TRIGGER batches_changed AFTER UPDATE ON batches BEGIN
    INSERT INTO day_revisions SELECT old.home, old.time_ms / 86400000, 1 WHERE old.time_ms IS NOT NULL
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = revision + 1;
    INSERT INTO day_revisions SELECT new.home, new.time_ms / 86400000, 1 WHERE new.time_ms IS NOT NULL
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = revision + 1;
END;
CREATE TRIGGER batches_removed AFTER DELETE ON batches BEGIN
    INSERT INTO day_revisions SELECT old.home, old.time_ms / 86400000, 1 WHERE old.time_ms IS NOT NULL
        ON CONFLICT (home, utc_day) DO UPDATE SET revision = revision + 1;
END;
