using System.Text;
using Gait.Model.Text;
using GatewayFirmware.Ports;

namespace Gait.Model.Homes;

/// <summary>Checks the home file's sensors, and the line and paths that refer to them.</summary>
internal static class SensorsReader
{
    private const double MaxDistanceCm = 100_000;

    public static Sensor[] Sensors(JsonField field, ReceiverModel receiver)
    {
        JsonField[] items = field.Items();
        if (items.Length > HomeLimits.Sensors)
        {
            throw field.Refused($"there are {items.Length}, and a gateway holds {HomeLimits.Sensors}. Remove some.");
        }

        var sensors = new List<Sensor>();
        foreach (JsonField item in items)
        {
            item.WithKeys("id", "address", "pin", "activeLow", "room", "kind");
            sensors.Add(new Sensor(
                Id(item.Required("id", "\"kitchen\""), sensors, isHeard: (item["address"] ?? item["pin"]) is not null),
                item["address"] is { } address ? Address(address, sensors, receiver) : null,
                item["room"]?.Text(),
                item["kind"]?.Choice(HomeWords.Kinds) ?? SensorKind.Motion)
            {
                Pin = Pin(item, items),
                ActiveLow = item["activeLow"]?.Flag() ?? false,
            });
        }

        int idBytes = GatewayIds.Of(sensors, []).Sum(Encoding.UTF8.GetByteCount);
        return idBytes <= HomeLimits.AllIdBytes
            ? [.. sensors]
            : throw field.Refused($"the ids take {idBytes} bytes, and a gateway holds {HomeLimits.AllIdBytes}. Shorten them.");
    }

    public static SensorLine Line(JsonField field, Sensor[] sensors)
    {
        field.WithKeys("sensors", "positionsCm", "model");
        var ids = new List<string>();
        JsonField listed = field.Required("sensors", "[\"line1\", \"line2\", \"line3\", \"line4\"]");
        if (listed.Items().Length is < HomeLimits.FewestLineSensors or > HomeLimits.MostLineSensors)
        {
            throw listed.Wrong($"must list 3 or 4 values, not {listed.Items().Length}.");
        }

        foreach (JsonField item in listed.Items())
        {
            Sensor sensor = Known(item, sensors);
            if (ids.Contains(sensor.Id))
            {
                throw item.Wrong("is in the line twice. Name each sensor once.");
            }

            ids.Add(sensor.Kind == SensorKind.Motion ? sensor.Id : throw item.Wrong("is a contact. The line needs motion sensors."));
        }

        // A frame comes a tenth of a second later than an edge, which would falsify a gap between the two.
        Sensor[] line = [.. sensors.Where(sensor => ids.Contains(sensor.Id))];
        if (line.Any(sensor => sensor.Pin is not null) && Array.Find(line, sensor => sensor.Pin is null) is { } unwired)
        {
            throw listed.Refused($"{Excerpt.Of(unwired.Id)} has no pin, and others of the line have. Wire them all, or none.");
        }

        double[] positionsCm = Positions(field.Required("positionsCm", "[0, 61, 122, 183]"), ids.Count);
        return new SensorLine(ids, positionsCm, field["model"] is { } model ? Model(model, gaps: ids.Count - 1) : null);
    }

    public static WalkingPath[] Paths(JsonField field, Sensor[] sensors)
    {
        var paths = new List<WalkingPath>();
        foreach (JsonField item in field.Items())
        {
            JsonField name = item.WithKeys("name", "sensors", "lengthCm").Required("name", "\"bed to bath\"");
            if (paths.Any(path => path.Name == name.Text()))
            {
                throw name.Wrong("another path has too. Give each its own name.");
            }

            JsonField route = item.Required("sensors", "[\"bedroom\", \"bathroom\"]");
            string[] ids = [.. route.Items().Select(id => Known(id, sensors).Id)];
            paths.Add(ids.Length >= 2
                ? new WalkingPath(name.Text(), ids, item["lengthCm"]?.Number(HomeLimits.MinSpacingCm, MaxDistanceCm))
                : throw route.Wrong("must list at least two sensors."));
        }

        return [.. paths];
    }

    private static string Id(JsonField field, List<Sensor> earlier, bool isHeard)
    {
        string id = field.Text();
        if (isHeard ? Encoding.UTF8.GetByteCount(id) > HomeLimits.IdBytes : id.Length > HomeLimits.LogIdLength)
        {
            string limit = isHeard ? $"{HomeLimits.IdBytes} bytes, the limit with an address or a pin" : $"{HomeLimits.LogIdLength} characters";
            throw field.Wrong($"is longer than {limit}. Shorten it.");
        }

        return earlier.Any(sensor => sensor.Id == id) ? throw field.Wrong("another sensor has too. Give each its own id.") : id;
    }

    private static string Address(JsonField field, List<Sensor> earlier, ReceiverModel receiver)
    {
        string address = X10Address.Normalise(field.Text()) ?? throw field.Wrong(
            "is not an X10 address. Use a house from A to P and a unit from 1 to 16, as B9, or a security sensor's id, as SEC-D9.");
        if (earlier.Find(sensor => sensor.Address == address) is { } twin)
        {
            throw field.Wrong($"is a duplicate: {Excerpt.Of(twin.Id)} has {address} too. Give each sensor its own address.");
        }

        if (receiver == ReceiverModel.None)
        {
            throw field.Wrong("cannot be heard, because receiver is \"none\". Name the receiver, or give the sensor a pin.");
        }

        return receiver == ReceiverModel.Mr26a && X10Address.Parse(address) is null
            ? throw field.Wrong("is a security sensor, and an MR26A cannot hear those. Use a W800RF32, or remove the address.")
            : address;
    }

    private static int? Pin(JsonField item, JsonField[] all)
    {
        if (item["pin"] is not { } field)
        {
            return item["activeLow"] is { } stray && stray.Flag() ? throw stray.Wrong("is for a wired sensor. Give its pin too.") : null;
        }

        int pin = field.Whole(0, Edge.MaxPin);
        if (item["address"] is not null)
        {
            throw item.Refused("a sensor has an address or a pin, and not both. Remove one.");
        }

        if (all.TakeWhile(other => other != item).FirstOrDefault(other => other["pin"]?.Whole(0, Edge.MaxPin) == pin) is { } twin)
        {
            string message = field.Wrong($"is used twice: {Excerpt.Of(twin["id"]!.Text())} has it too. Give each sensor its own pin.").Message;
            throw new BadInputException(message, new PinTakenException([.. all.Select(other => other["pin"]?.Whole(0, Edge.MaxPin)).OfType<int>()]));
        }

        return pin;
    }

    private static Sensor Known(JsonField field, Sensor[] sensors)
    {
        string id = field.Text();
        if (Array.Find(sensors, sensor => sensor.Id == id) is { } known)
        {
            return known;
        }

        string? meant = Spelling.Nearest(id, sensors.Select(sensor => sensor.Id));
        throw field.Wrong(
            $"is not the id of any sensor. {(meant is null ? "Add it to sensors." : $"Did you mean {Excerpt.Of(meant)}?")}");
    }

    private static double[] Positions(JsonField field, int count)
    {
        double[] positionsCm = [.. field.Items(count).Select(item => item.Number(-MaxDistanceCm, MaxDistanceCm))];
        double[] spacingsCm = [.. positionsCm.Zip(positionsCm.Skip(1), (near, far) => Math.Round(far - near, 6))];
        if (spacingsCm.Any(spacing => spacing <= 0))
        {
            throw field.Wrong(
                "is out of order. Measure each sensor from the first, in the order of line.sensors, so that they increase.");
        }

        return spacingsCm.All(spacing => spacing is >= HomeLimits.MinSpacingCm and <= HomeLimits.MaxSpacingCm)
            ? positionsCm
            : throw field.Wrong(
                $"must put neighbours {HomeLimits.MinSpacingCm} to {HomeLimits.MaxSpacingCm} cm apart. "
                + "Check that these are centimetres.");
    }

    private static LineModel Model(JsonField field, int gaps)
    {
        const string Example = "{ \"gapsMs\": [610, 610, 610], \"cMmS\": 1000 }";
        field.WithKeys("rho", "forward", "return");
        return new LineModel(
            field["rho"]?.Number(HomeLimits.MinRho, HomeLimits.MaxRho) ?? HomeLimits.DefaultRho,
            Direction(field.Required("forward", Example), gaps),
            Direction(field.Required("return", Example), gaps));
    }

    private static DirectionModel Direction(JsonField field, int count)
    {
        JsonField[] gaps = field.WithKeys("gapsMs", "cMmS").Required("gapsMs", "[610, 610, 610]").Items(count);
        return new DirectionModel(
            [.. gaps.Select(gap => gap.Whole(HomeLimits.MinGapMs, HomeLimits.MaxGapMs))],
            field.Required("cMmS", "1000").Whole(HomeLimits.MinCMmS, HomeLimits.MaxCMmS));
    }
}
