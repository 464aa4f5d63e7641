UPDATE alarms SET cause = substr(subject, 1, strpos(subject, '/') - 1), subject = substr(subject, strpos(subject, '/') + 1);
