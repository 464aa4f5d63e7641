using GatewayFirmware.Ports;
using GatewayFirmware.Storage;

namespace GatewayFirmware.Journal;

/// <summary>Ties an epoch to the home that it was begun for. A board that is given another home's settings begins a new one.</summary>
internal static class Ownership
{
    /// <summary>Settles the state's epoch. <paramref name="foundEpoch"/> is one that a segment's name holds, or -1.</summary>
    public static void Settle(GatewayState state, string home, long foundEpoch, IMachine machine)
    {
        ExtraState extra = state.Extra;

        // Never 0, which stands for a journal that does not say whose it is.
        int owner = Crc32.Of(home) | 1;
        bool known = extra[ExtraField.OwnerHome] != 0;
        bool foreign = known && extra[ExtraField.OwnerHome] != owner;
        if (!state.WasStored)
        {
            state.Epoch = foundEpoch < 0 ? machine.NextRandom() : (int)foundEpoch;
            foreign |= known && foundEpoch >= 0 && state.Epoch != extra[ExtraField.OwnerEpoch];
        }

        var walkSteps = new ClockSteps(extra, ExtraField.WalkSteps);
        if (foreign)
        {
            if (state.Walks.Unsent > 1)
            {
                extra[ExtraField.FormerEpoch] = state.Epoch;
                extra[ExtraField.FormerUnsent] = state.Walks.Unsent;
            }

            extra[ExtraField.FormerIsDoubted] |= walkSteps.Exist ? 1 : 0;
            state.Epoch = machine.NextRandom();
            state.Boots = 0;
            state.LearnedLine = 0;
            state.Walks.Reset();
            state.Events.Reset();

            // The owner changes only once the epoch has, or a power cut would hand the old journal to the new home.
            if (!state.Save())
            {
                owner = extra[ExtraField.OwnerHome];
            }
        }

        if (extra[ExtraField.OwnerEpoch] != state.Epoch)
        {
            walkSteps.Clear();
            new ClockSteps(extra, ExtraField.EventSteps).Clear();
            extra[ExtraField.UnstoredWalks] = 0;
            extra[ExtraField.LastSpeedMmS] = 0;
        }

        extra[ExtraField.OwnerHome] = owner;
        extra[ExtraField.OwnerEpoch] = state.Epoch;
    }
}
