using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Setup.Flashing.Boards;

/// <summary>Checks a home's wired sensors against the pins that a board can spare.</summary>
internal static class PinPlan
{
    public static void Require(BoardProfile board, Home home)
    {
        if (home.Sensors.FirstOrDefault(sensor => sensor.Pin is { } pin && !board.FreePins.Contains(pin)) is { } wrong)
        {
            throw new BadInputException(
                $"The sensor {Excerpt.Of(wrong.Id)} is on {wrong.Source}, which an {board.Name} cannot spare. "
                + Free(board, home.Sensors.Select(sensor => sensor.Pin).OfType<int>()));
        }
    }

    public static string Free(BoardProfile board, IEnumerable<int> used) => board.FreePins.Except(used).ToArray() is [_, ..] free
        ? $"The pins still free on an {board.Name} are {string.Join(", ", free)}."
        : $"An {board.Name} has no pin left: it can spare {board.FreePins.Count}.";
}
