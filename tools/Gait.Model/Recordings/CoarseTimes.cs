using Gait.Model.Text;

namespace Gait.Model.Recordings;

/// <summary>
/// Warns once when a recording, or a stretch of it, is timed in whole seconds: too coarse for gaps of about 600 ms.
/// </summary>
internal sealed class CoarseTimes(RowTally tally)
{
    private const int TellingRun = 20;

    private long _seen;
    private long _run;
    private long _runLine;
    private bool _warned;

    public void See(long utcMs, long line)
    {
        _seen++;
        _run = utcMs % 1000 == 0 ? _run + 1 : 0;
        _runLine = _run == 1 ? line : _runLine;
        if (_run == TellingRun)
        {
            Warn();
        }
    }

    public void Summarise()
    {
        if (_seen > 1 && _run == _seen)
        {
            Warn();
        }
    }

    private void Warn()
    {
        if (!_warned)
        {
            _warned = true;
            tally.Warn(_runLine, "from here the timestamps are whole seconds, too coarse to give a walking speed. "
                + "Do not rely on speeds from them; record with milliseconds.");
        }
    }
}
