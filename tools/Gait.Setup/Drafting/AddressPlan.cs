using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Setup.Drafting;

/// <summary>Chooses X10 addresses that cannot be mistaken, and says what is wrong with others.</summary>
internal static class AddressPlan
{
    // Units from 9 up have no ghosts, and odd ones leave the next unit free for the dusk code.
    private static readonly int[] SafeUnits = [9, 11, 13, 15];

    // House A is left out so that a sensor which has reset itself to A1 stands out.
    private const string Houses = "BCDEFGHIJKLMNOP";

    /// <param name="count">How many are needed. The first four share a house code.</param>
    /// <param name="avoidedHouses">House codes in use nearby, in upper case.</param>
    /// <param name="afterHouse">The codes are taken in turn from the one after this.</param>
    public static X10Address[] Propose(int count, IReadOnlyCollection<char> avoidedHouses, char afterHouse = 'A')
    {
        X10Address[] free =
        [
            .. Houses.Except(avoidedHouses).OrderBy(house => house <= afterHouse)
                .SelectMany(house => SafeUnits.Select(unit => new X10Address(house, unit))),
        ];
        return free.Length >= count
            ? free[..count]
            : throw new BadInputException(
                $"{count} sensors need more than the {free.Length} safe addresses left. Avoid fewer house codes.");
    }

    /// <summary>What makes the home's addresses unreliable, each with its cure.</summary>
    public static IEnumerable<string> Risks(Home home)
    {
        foreach (Sensor sensor in home.Sensors)
        {
            if (X10Address.Parse(sensor.Address) is not { } address)
            {
                continue;
            }

            Sensor? below = home.Sensors.FirstOrDefault(other => X10Address.Parse(other.Address)?.Dusk == address);
            string? risk = address switch
            {
                _ when address == X10Address.Factory => "where every sensor lands after a battery change",
                _ when below is not null => $"the dusk and dawn code of {below.Id}",
                { CanGhost: true } => "whose repeats can be misread as another address",
                _ => null,
            };
            if (risk is not null)
            {
                yield return $"{sensor.Id} is on {address}, {risk}. Better set it to unit 9, 11, 13 or 15 of a house other than A.";
            }
        }
    }
}
