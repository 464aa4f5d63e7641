using GatewayFirmware.Journal;
using GatewayFirmware.Settings;
using GatewayFirmware.Storage;
using GatewayFirmware.Time;

namespace GatewayFirmware.Uplink;

/// <summary>
/// Announces the last speed, the alerts and the backlog to Home Assistant where the settings ask for that, and withdraws them
/// when the settings stop asking. All three read the retained health, so they have a value again after any restart.
/// </summary>
internal sealed class DiscoverySource(HomeTopics topics, CurrentSettings current, Connection connection, GatewayState state)
    : IMessageSource
{
    private const int Entities = 3;

    // A round sends each entity's message once. These are the settings and the connection with which it began.
    private GatewaySettings? _settings;
    private int _onConnection;

    private long _againAtMs;
    private int _sent;
    private int _acknowledged;

    /// <summary>The broker has taken a message of these settings. One that forbids the topics may end the connection instead.</summary>
    private bool _isAllowed;

    public bool Write(Message message, StepTime now)
    {
        GatewaySettings settings = current.Value;
        if (!(settings.HomeAssistant || state.Words[StateWord.IsAnnounced] != 0) || !now.IsQuiet)
        {
            return false;
        }

        // A new connection may follow a restart of the broker, which can lose its retained messages.
        _isAllowed &= settings == _settings;
        if (settings != _settings || now.Ms >= _againAtMs || (_isAllowed && connection.Count != _onConnection))
        {
            _settings = settings;
            _onConnection = connection.Count;
            _againAtMs = now.Ms + Millis.Day;
            _sent = 0;
            _acknowledged = 0;
        }

        if (_sent == Entities)
        {
            return false;
        }

        WriteEntity(message, settings, _sent++);
        return true;
    }

    public void Acknowledge(StepTime now)
    {
        _isAllowed = true;
        int isAnnounced = ++_acknowledged < Entities || _settings!.HomeAssistant ? 1 : 0;
        if (state.Words[StateWord.IsAnnounced] != isAnnounced)
        {
            state.Words[StateWord.IsAnnounced] = isAnnounced;
            state.SaveSoon();
        }
    }

    /// <summary>Home Assistant allows no dot in a node id.</summary>
    private static string NodeId(string home)
    {
        char[] letters = home.ToCharArray();
        for (int i = 0; i < letters.Length; i++)
        {
            letters[i] = letters[i] == '.' ? '_' : letters[i];
        }

        return "gait-" + new string(letters);
    }

    private void WriteEntity(Message message, GatewaySettings settings, int entity)
    {
        string node = NodeId(settings.Home);
        string name = entity == 0 ? "speed" : entity == 1 ? "alerts" : "backlog";
        string topic = "homeassistant/sensor/" + node + "/" + name + "/config";
        if (!settings.HomeAssistant)
        {
            // An empty message clears the retained one, and Home Assistant then removes the entity.
            message.Plain(topic, "", retain: true);
            return;
        }

        message.Begin(topic, retain: true).Text("unique_id", node + "-" + name).Text("state_topic", topics.Health);
        if (entity == 0)
        {
            // Home Assistant shows the result None as unknown.
            message.Text("name", "Walking speed")
                .Text("value_template", "{{ value_json.walks.lastMmS / 1000 if value_json.walks.lastMmS else None }}")
                .Text("device_class", "speed").Text("unit_of_measurement", "m/s").Text("state_class", "measurement");
        }
        else
        {
            message.Text("name", entity == 1 ? "Alerts" : "Walks waiting").Text("entity_category", "diagnostic")
                .Text("value_template", entity == 1
                    ? "{{ value_json.alerts | map(attribute='name') | unique | join(', ') or 'none' }}"
                    : "{{ value_json.walks.backlog }}");
        }

        message.Text("availability_topic", topics.Status).Text("availability_template", "{{ value_json.state }}")
            .Key("device").Open('{')
            .Key("identifiers").Open('[').Text(node).Close(']')
            .Text("name", node).Text("model", "GaitGateway").Text("sw_version", FirmwareVersion.Text)
            .Close('}').Close('}');
    }
}
