CREATE TABLE home_files (
    home      TEXT   NOT NULL PRIMARY KEY,
    file      TEXT   NOT NULL,
    stored_ms BIGINT NOT NULL
);

CREATE TABLE retired (
    home    TEXT   NOT NULL PRIMARY KEY,
    time_ms BIGINT NOT NULL
);

DROP VIEW homes;
CREATE VIEW homes AS
    SELECT home FROM streams UNION SELECT home FROM status UNION SELECT home FROM health UNION SELECT home FROM imported
    UNION SELECT home FROM rejected WHERE home IS NOT NULL UNION SELECT home FROM home_files;
