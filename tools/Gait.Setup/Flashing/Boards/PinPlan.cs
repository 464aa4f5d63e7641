using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Setup.Flashing.Boards;

/// <summary>Checks a profile's pins against its chip, and a home's wired sensors against the pins that the board can spare.</summary>
internal static class PinPlan
{
    /// <summary>A profile with a forbidden pin still opens, but no board is flashed with it.</summary>
    public static void RequireUsable(BoardProfile board)
    {
        foreach ((string job, int gpio) in board.Pins.Jobs)
        {
            if (ForbiddenPins.Why(board, gpio, job) is { } why)
            {
                throw new BadInputException($"In the profile {board.Name}, pins.{job} is GPIO{gpio}, which {why}. {Free(board, [])}");
            }
        }
    }

    public static IEnumerable<string> Warnings(BoardProfile board) => ForbiddenPins.HasTableFor(board)
        ? board.OfferedPins.Except(board.FreePins).GroupBy(gpio => ForbiddenPins.Why(board, gpio)).Select(pins =>
            $"The profile {board.Name} offers GPIO {string.Join(", ", pins)}, but no sensor gets a pin which {pins.Key}.")
        : [$"gait has no table of the pins of an {board.Chip}. Check the profile's safePins against its data sheet."];

    public static void Require(BoardProfile board, Home home)
    {
        if (home.Sensors.FirstOrDefault(sensor => sensor.Pin is { } pin && !board.FreePins.Contains(pin)) is { } wrong)
        {
            string why = ForbiddenPins.Why(board, wrong.Pin!.Value) is { } reason ? $"It is a pin which {reason}. " : "";
            throw new BadInputException(
                $"The sensor {Excerpt.Of(wrong.Id)} is on {wrong.Source}, which an {board.Name} cannot spare. {why}"
                + Free(board, home.Sensors.Select(sensor => sensor.Pin).OfType<int>()));
        }
    }

    public static string Free(BoardProfile board, IEnumerable<int> used) => board.FreePins.Except(used).ToArray() is [_, ..] free
        ? $"The pins still free on an {board.Name} are {string.Join(", ", free)}."
        : $"An {board.Name} has no pin left: it can spare {board.FreePins.Count}.";
}
