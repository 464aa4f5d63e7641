UPDATE alarms SET cause = substr(subject, 1, instr(subject, '/') - 1), subject = substr(subject, instr(subject, '/') + 1);
