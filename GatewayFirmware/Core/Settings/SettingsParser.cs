using GatewayFirmware.Gait;
using GatewayFirmware.Ports;
using GatewayFirmware.Radio;

namespace GatewayFirmware.Settings;

/// <summary>Reads and checks the lines of device settings. Nothing that it accepts can upset a later stage.</summary>
internal sealed class SettingsParser
{
    private const int MaxIdBytes = 40;

    /// <summary>All ids together, as JSON writes them. It keeps a health message within its buffer.</summary>
    private const int MaxAllIdBytes = 1600;

    private readonly byte[] _text;
    private readonly GatewaySettings _settings;
    private readonly SensorSettings[] _sensors;
    private int _sensorCount;
    private int _idBytes;

    // The value of the line being read.
    private int _start;
    private int _end;

    private SettingsParser(byte[] text)
    {
        _text = text;
        _settings = new GatewaySettings(text);

        // Room for a sensor a line, and not for the largest home, since a small heap is at its fullest during this.
        int lines = 0;
        for (int at = 0; at < text.Length && lines < GatewaySettings.MaxSensors; at = Bytes.IndexOf(text, '\n', at, text.Length) + 1)
        {
            lines++;
        }

        _sensors = new SensorSettings[lines];
    }

    /// <summary>Returns the settings, or null and the reason.</summary>
    public static GatewaySettings? Parse(byte[] text, out string? error)
    {
        var parser = new SettingsParser(text);
        error = text.Length > GatewaySettings.MaxBytes ? "the settings are over 4096 bytes" : parser.ReadLines() ?? parser.Finish();
        return error == null ? parser._settings : null;
    }

    public static bool IsTimeServer(string text) => IsName(text, 253, "._-");

    private static bool IsName(string text, int maxLength, string punctuation)
    {
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (!((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || punctuation.IndexOf(c) >= 0))
            {
                return false;
            }
        }

        return text.Length > 0 && text.Length <= maxLength;
    }

    private string? ReadLines()
    {
        int number = 0;
        for (int at = 0; at < _text.Length;)
        {
            number++;
            int next = Bytes.IndexOf(_text, '\n', at, _text.Length);
            _end = next > at && _text[next - 1] == '\r' ? next - 1 : next;
            int equals = Bytes.IndexOf(_text, '=', at, _end);
            _start = equals < _end ? equals + 1 : _end;
            string key = equals - at <= 16 ? Utf8.Decode(_text, at, equals) ?? "" : "";
            if (number == 1 && (key != "gait-settings" || Value() != "1"))
            {
                return "line 1 is not gait-settings=1";
            }

            if (key == "end")
            {
                return next + 1 >= _text.Length ? null : "there is text after the end line";
            }

            string? fault = number == 1 ? null : ReadValue(key);
            if (fault != null)
            {
                return "line " + number.ToString() + ": " + fault;
            }

            if (key == "password")
            {
                _settings.PasswordLineStart = at;
                _settings.PasswordLineEnd = next + 1;
            }
            else
            {
                _settings.Checksum = Crc32.Extend(_settings.Checksum, _text, at, _end - at);
            }

            at = next + 1;
        }

        return "the end line is missing: the settings were cut short";
    }

    private string? ReadValue(string key)
    {
        GatewaySettings s = _settings;
        switch (key)
        {
            case "home":
                s.Home = Value();
                return IsName(s.Home, 48, "._-") ? null : "home takes up to 48 letters, digits, dots, hyphens and underscores";
            case "host":
                s.Host = Value();
                return IsName(s.Host, 253, "._-:") ? null : "host is no host name or address";
            case "port":
                s.Port = Number(1, 65535);
                return s.Port > 0 ? null : "port takes 1 to 65535";
            case "tls":
                s.Tls = Value() != "0";
                return Number(0, 1) >= 0 ? null : "tls takes 0 or 1";
            case "user":
                s.User = Value();
                return s.User.Length > 0 ? null : "user takes up to 256 bytes of text";
            case "password":
                s.Password = Value();
                return s.Password.Length > 0 ? null : "password takes up to 256 bytes of text";
            case "receiver":
                s.IsMr26a = Value() == "mr26a";
                s.HasReceiver = Value() != "none";
                return s.IsMr26a || !s.HasReceiver || Value() == "w800rf32" ? null : "receiver takes w800rf32, mr26a or none";
            case "sensor":
                return ReadSensor();
            case "pin":
                return ReadPin();
            case "line":
                s.Line = LineNumbers(0, GatewaySettings.MaxSensors);
                return s.Line != null ? null : "line takes three or four sensor numbers";
            case "positionsMm":
                s.PositionsMm = LineNumbers(0, 15_000);
                return s.PositionsMm != null ? null : "positionsMm takes three or four numbers from 0 to 15000";
            case "rhoMilli":
                s.RhoMilli = Number(50, 10_000);
                return s.RhoMilli > 0 ? null : "rhoMilli takes 50 to 10000";
            case "forward":
                return ReadModel(out s.ForwardModel);
            case "return":
                return ReadModel(out s.ReturnModel);
            case "ledOffMinutes":
                s.LedOffMinutes = Numbers(2, 0, 1439);
                return s.LedOffMinutes != null ? null : "ledOffMinutes takes two numbers from 0 to 1439";
            case "homeAssistant":
                s.HomeAssistant = Value() == "1";
                return Number(0, 1) >= 0 ? null : "homeAssistant takes 0 or 1";
            case "timeServer":
                s.TimeServer = Value();
                return IsTimeServer(s.TimeServer) ? null : "timeServer is no host name or address";
            default:
                return "this firmware knows no such key";
        }
    }

    private string? ReadModel(out int[]? model)
    {
        model = LineNumbers(50, 30_000);
        return model != null && model[model.Length - 1] <= 5000
            ? null
            : "a model takes each gap, of 50 to 30000 ms, and c of 50 to 5000 mm/s";
    }

    private string? ReadSensor()
    {
        int comma = Bytes.IndexOf(_text, ',', _start, _end);
        var sensor = new SensorSettings { IdStart = comma + 1, IdLength = _end - comma - 1 };
        if (sensor.IdLength < 1 || sensor.IdLength > MaxIdBytes || comma - _start > 6 || Utf8.Decode(_text, comma + 1, _end) == null)
        {
            return "sensor takes an address, a comma and an id of up to 40 bytes";
        }

        sensor.Address = Address.Parse(Utf8.Decode(_text, _start, comma) ?? "");
        if (comma > _start && (sensor.Address == Address.None || _settings.Addresses.SensorAt(sensor.Address) >= 0))
        {
            return "the address is impossible or taken";
        }

        sensor.Key = Crc32.Extend(0, _text, sensor.IdStart, sensor.IdLength) & SensorSettings.KeyMask;
        for (int i = 0; i < _sensorCount; i++)
        {
            if (_sensors[i].Key == sensor.Key)
            {
                return "the id is taken, or has another id's checksum: rename the sensor";
            }
        }

        for (int at = sensor.IdStart; at < _end; at++)
        {
            _idBytes += _text[at] == '"' || _text[at] == '\\' ? 2 : 1;
        }

        if (_sensorCount == GatewaySettings.MaxSensors || _idBytes > MaxAllIdBytes)
        {
            return "there are over 100 sensors, or their ids are too long together";
        }

        _sensors[_sensorCount++] = sensor;
        if (sensor.Address != Address.None)
        {
            _settings.Addresses.Add(sensor.Address, _sensorCount - 1);
        }

        return null;
    }

    private string? ReadPin()
    {
        int[]? wiring = Numbers(3, 0, Edge.MaxPin);
        if (wiring == null || wiring[1] > SensorSettings.Entrance || wiring[2] > 1 || _sensorCount == 0
            || _sensors[_sensorCount - 1].Address != Address.None)
        {
            return "pin takes GPIO, kind and level, after a sensor with no address";
        }

        _sensors[_sensorCount - 1].Address =
            Address.FirstPin + wiring[0] + (wiring[1] << SensorSettings.KindShift) + (wiring[2] << SensorSettings.IdleShift);
        _settings.WiredCount++;
        return null;
    }

    private string? Finish()
    {
        GatewaySettings s = _settings;
        s.Sensors = new SensorSettings[_sensorCount];
        for (int i = 0; i < _sensorCount; i++)
        {
            s.Sensors[i] = _sensors[i];
        }

        if (s.Home.Length == 0)
        {
            return "home is missing";
        }

        if ((s.Line == null) != (s.PositionsMm == null) || (s.ForwardModel == null) != (s.ReturnModel == null))
        {
            return "line goes with positionsMm, and forward with return";
        }

        return s.Line == null || s.PositionsMm == null ? null : FinishLine(s.Line, s.PositionsMm);
    }

    private string? FinishLine(int[] line, int[] positionsMm)
    {
        if (positionsMm.Length != line.Length || (_settings.ForwardModel ?? line).Length != line.Length
            || (_settings.ReturnModel ?? line).Length != line.Length)
        {
            return "line, positionsMm, forward and return must each have as many numbers";
        }

        var summary = new byte[line.Length * 12];
        var writer = new ByteCursor(summary);
        for (int place = 0; place < line.Length; place++)
        {
            if (line[place] >= _sensorCount || _sensors[line[place]].Place >= 0)
            {
                return "line must name different sensors";
            }

            // A frame comes later than an edge, which would falsify a gap between the two.
            bool isWired = _sensors[line[place]].Pin >= 0;
            if (place > 0 && isWired != _settings.IsLineWired)
            {
                return "line must be all wired or all radio";
            }

            _settings.IsLineWired = isWired;
            int gapMm = place == 0 ? 100 : positionsMm[place] - positionsMm[place - 1];
            if (gapMm < 100 || gapMm > 5000)
            {
                return "positionsMm must rise by 100 to 5000 from each sensor to the next";
            }

            _sensors[line[place]].Place = place;
            writer.Put(_sensors[line[place]].Key, 4);
            writer.Put(positionsMm[place], 2);
            writer.Put(_settings.ForwardModel == null ? 0 : _settings.ForwardModel[place], 2);
            writer.Put(_settings.ReturnModel == null ? 0 : _settings.ReturnModel[place], 2);
            writer.Put(_settings.RhoMilli, 2);
        }

        _settings.LineChecksum = Crc32.Extend(0, summary, 0, summary.Length);
        return null;
    }

    /// <summary>The value as text; empty when it is too long or not text.</summary>
    private string Value() => _end - _start > 256 ? "" : Utf8.Decode(_text, _start, _end) ?? "";

    private int Number(int least, int most)
    {
        int[]? numbers = Numbers(1, least, most);
        return numbers == null ? -1 : numbers[0];
    }

    /// <summary>A number for each sensor of a line of four, or of three.</summary>
    private int[]? LineNumbers(int least, int most) => Numbers(Pass.MaxSensors, least, most) ?? Numbers(Pass.FewestSensors, least, most);

    private int[]? Numbers(int count, int least, int most)
    {
        var numbers = new int[count];
        int at = _start;
        for (int i = 0; i < count; i++)
        {
            int end = i == count - 1 ? _end : Bytes.IndexOf(_text, ',', at, _end);
            long number = Bytes.ParseWhole(_text, at, end);
            if (number < least || number > most)
            {
                return null;
            }

            numbers[i] = (int)number;
            at = end + 1;
        }

        return numbers;
    }
}
