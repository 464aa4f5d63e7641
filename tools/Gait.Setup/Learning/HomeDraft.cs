using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;
using Gait.Setup.Drafting;

namespace Gait.Setup.Learning;

/// <summary>A home while its addresses are being learned.</summary>
internal sealed class HomeDraft(Home home, Action<string> warn)
{
    private readonly Home _original = home;

    public Home Home { get; private set; } = home;

    public SensorLine Line => Home.Line!;

    public string?[] LineAddresses => [.. Line.Sensors.Select(id => Find(id)!.Source)];

    /// <summary>The sensors that are not part of the line.</summary>
    public Sensor[] RoomSensors => [.. Home.Sensors.Where(sensor => Home.Line?.Sensors.Contains(sensor.Id) != true)];

    public Sensor? Find(string id) => Home.Sensors.FirstOrDefault(sensor => sensor.Id == id);

    public bool WasWired(Sensor sensor) => _original.Sensors.Any(known => known.Id == sensor.Id && known.Pin is not null);

    /// <summary>Refuses, before anyone walks, names that the home file could not hold.</summary>
    public Sensor[] CheckNames(Sensor[] named, string path)
    {
        if (named.FirstOrDefault(sensor => Home.Line?.Sensors.Contains(sensor.Id) == true) is { } ofLine)
        {
            throw new BadInputException($"{Excerpt.Of(ofLine.Id)} is part of the line, which is learned by walking it.");
        }

        Sensor[] all = [.. Home.Sensors.Where(sensor => named.All(other => other.Id != sensor.Id)), .. named];
        HomeFile.Parse(HomeFile.ToJson(Home with { Sensors = all }), path);
        return named;
    }

    /// <summary>For a home file without a line.</summary>
    public void AddUsualLine()
    {
        if (Home.Receiver == ReceiverModel.None)
        {
            throw new BadInputException("The home file has no line, and no receiver to hear one. `gait init --wired` writes a wired line.");
        }

        warn($"the home file has no line, so one is added at {string.Join(", ", NewHome.UsualPositionsCm)} cm. "
            + "Correct line.positionsCm if need be.");
        Home = Home with
        {
            Sensors = [.. NewHome.LineIds.Where(id => Find(id) is null).Select(id => new Sensor(id, Room: "hall")), .. Home.Sensors],
            Line = new SensorLine(NewHome.LineIds, NewHome.UsualPositionsCm),
        };
    }

    public LineFinder NewLineFinder()
    {
        Dictionary<string, string> others =
            RoomSensors.Where(sensor => sensor.Source is not null).ToDictionary(sensor => sensor.Source!, sensor => sensor.Id);
        return new LineFinder(Line.PositionsCm, new KnownAddresses(LineAddresses, others), Home.HasWiredLine);
    }

    /// <summary>The addresses that no room sensor can have.</summary>
    public WaveFinder NewWaveFinder() => new(Home.Line is null ? [] : LineAddresses.OfType<string>());

    public void SetLine(LineFinding finding)
    {
        LineGuess line = finding.Best!;
        if (finding.Caution is not null)
        {
            warn(finding.Caution);
        }

        if (Line.Model is not null)
        {
            // Starting from the other end must not turn a calibrated line round.
            if (line.HasSameSensorsInARow(LineAddresses))
            {
                return;
            }

            warn("the line's sensors have changed, so its calibration was removed. Run `gait calibrate` again.");
            Home = Home with { Line = Line with { Model = null } };
        }

        foreach ((string id, string address) in Line.Sensors.Zip(line.Addresses))
        {
            Put(At(Find(id)!, address));
        }
    }

    /// <summary>Gives the sensor of this name the wave's address, and adds it if it is new.</summary>
    public void Name(Sensor wanted, Wave wave)
    {
        // Either two sensors were swapped, or they were waved at in the wrong order.
        if (_original.Sensors.FirstOrDefault(sensor => sensor.Source == wave.Address && sensor.Id != wanted.Id) is { } owner)
        {
            warn($"{wanted.Id} takes {wave.Address}, which was {owner.Id}'s. If you waved at {owner.Id}, learn both again.");
        }

        SensorKind kind = wave.IsContact && wanted.Kind == SensorKind.Motion ? SensorKind.Contact : wanted.Kind;
        Put(At(wanted with { Kind = kind }, wave.Address));
    }

    /// <summary>The sensors whose address turned out to be another's, and that have found no new one.</summary>
    public IEnumerable<Sensor> Displaced() =>
        _original.Sensors.Where(sensor => sensor.Source is not null && Find(sensor.Id)!.Source is null);

    /// <summary>The polarity belongs to the part on a pin, whatever that turns out to be called.</summary>
    private Sensor At(Sensor sensor, string? source) => PinName.Parse(source) is { } pin
        ? sensor with { Address = null, Pin = pin, ActiveLow = _original.Sensors.Any(other => other.Pin == pin && other.ActiveLow) }
        : sensor with { Address = source, Pin = null, ActiveLow = false };

    private void Put(Sensor learned)
    {
        IEnumerable<Sensor> sensors = Home.Sensors.Select(sensor => sensor switch
        {
            _ when sensor.Id == learned.Id => learned,
            _ when sensor.Source == learned.Source => At(sensor, source: null),
            _ => sensor,
        });
        Home = Home with { Sensors = [.. Find(learned.Id) is null ? sensors.Append(learned) : sensors] };
    }
}
