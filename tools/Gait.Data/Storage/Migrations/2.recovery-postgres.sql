-- These rows change with every health report.
ALTER TABLE gateways SET (fillfactor = 50);
