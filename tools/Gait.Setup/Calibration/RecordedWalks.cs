using Gait.Data.Reading;
using Gait.Gateway.Replaying;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Text;

namespace Gait.Setup.Calibration;

/// <summary>The walks that the firmware finds in a recording.</summary>
internal static class RecordedWalks
{
    public static List<Walk> Of(Home home, IEnumerable<SerialRead> reads) =>
        Collect(home, publish => Replay.Capture(home, reads, publish));

    public static List<Walk> Of(Home home, string path, Action<string> warn, Action<double>? progress) => Recording.Open(path, home) switch
    {
        { Kind: RecordingKind.Capture } file => Of(home, file.Reads(new RowTally(path, warn), progress)),
        { Kind: RecordingKind.EventLog } file =>
            Collect(home, publish => Replay.Firings(home, file.Firings(home, new RowTally(path, warn), progress), publish)),
        _ => throw new BadInputException($"{path} holds speeds, not firing times. Calibration needs a capture or an event log."),
    };

    private static List<Walk> Collect(Home home, Action<Action<PublishedMessage>> replay)
    {
        string topic = Topics.Of(home.Name, Topics.Walk);
        var walks = new List<Walk>();
        replay(message =>
        {
            if (message.Topic == topic)
            {
                walks.Add(Payloads.Walk(message.Payload));
            }
        });
        return walks;
    }
}
