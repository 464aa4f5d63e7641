using GatewayFirmware.Ports;
using GatewayFirmware.Storage;

namespace GatewayFirmware.Journal;

/// <summary>Ties an epoch to the home that it was begun for. A board that is given another home's settings begins a new one.</summary>
internal static class Ownership
{
    /// <summary>Settles the state's epoch. <paramref name="foundEpoch"/> is one that a segment's name holds, or -1.</summary>
    public static void Settle(GatewayState state, string home, long foundEpoch, IMachine machine)
    {
        StateWords words = state.Words;

        // Never 0, which stands for a journal that does not say whose it is.
        int owner = Crc32.Of(home) | 1;
        bool known = words[StateWord.OwnerHome] != 0;
        bool foreign = known && words[StateWord.OwnerHome] != owner;
        if (!state.WasStored)
        {
            state.Epoch = foundEpoch < 0 ? machine.NextRandom() : (int)foundEpoch;
            foreign |= known && foundEpoch >= 0 && state.Epoch != words[StateWord.OwnerEpoch];
        }

        var walkSteps = new ClockSteps(words, StateWord.WalkSteps);
        if (foreign)
        {
            if (state.Walks.Unsent > 1)
            {
                words[StateWord.FormerEpoch] = state.Epoch;
                words[StateWord.FormerUnsent] = state.Walks.Unsent;
            }

            words[StateWord.FormerIsDoubted] |= walkSteps.Exist ? 1 : 0;
            state.Epoch = machine.NextRandom();
            state.Boots = 0;
            state.LearnedLine = 0;
            words[StateWord.IsWithdrawn] = 0;
            state.Walks.Reset();
            state.Events.Reset();

            // The owner changes only once the epoch has, or a power cut would hand the old journal to the new home.
            if (!state.Save())
            {
                owner = words[StateWord.OwnerHome];
            }
        }

        if (words[StateWord.OwnerEpoch] != state.Epoch)
        {
            walkSteps.Clear();
            new ClockSteps(words, StateWord.EventSteps).Clear();
            words[StateWord.UnstoredWalks] = 0;
            words[StateWord.LastSpeedMmS] = 0;
        }

        words[StateWord.OwnerHome] = owner;
        words[StateWord.OwnerEpoch] = state.Epoch;
    }
}
