using GatewayFirmware.Gait;
using GatewayFirmware.Journal;
using GatewayFirmware.Settings;
using GatewayFirmware.Storage;

namespace GatewayFirmware.Sensors;

/// <summary>What the line has learned, carried across reboots for as long as its settings stay the same.</summary>
internal sealed class LearnedLine
{
    public readonly ShapeWatch Shapes;

    private const int PerDirection = GatewayState.LearnedCount / 2;

    /// <summary>The shapes have a file of their own, so each save of them costs the flash one more erase.</summary>
    private const int WalksPerSave = 8;

    private readonly GatewayState _state;
    private readonly HalfWordCursor _cursor;
    private readonly int _checksum;
    private int _unsavedWalks;

    public LearnedLine(GatewaySettings settings, int[] positionsMm, GatewayState state)
    {
        _state = state;
        _cursor = new HalfWordCursor(state.Words);
        _checksum = settings.LineChecksum;
        Shapes = new ShapeWatch(
            new LineDirection(new Spacing(positionsMm, 1, settings.ForwardModel)),
            new LineDirection(new Spacing(positionsMm, -1, settings.ReturnModel)));
        if (state.LearnedLine == _checksum)
        {
            Restore(Shapes.Forward.Spacing, 0);
            Restore(Shapes.Return.Spacing, PerDirection);
        }

        if (HasStoredShapes)
        {
            _cursor.MoveTo(StateWord.LineFirst);
            Shapes.Load(_cursor);
        }

        if (state.Words[StateWord.ScatterChecksum] == _checksum)
        {
            _cursor.MoveTo(StateWord.ScatterFirst);
            Shapes.Forward.Scatter.Load(_cursor);
            Shapes.Return.Scatter.Load(_cursor);
        }

        Shapes.Apply();
    }

    private bool HasStoredShapes => _state.Words[StateWord.LineChecksum] == _checksum;

    public void NoteWalk()
    {
        if (!Shapes.Forward.Spacing.IsCalibrated)
        {
            _state.LearnedLine = _checksum;
            Store(Shapes.Forward.Spacing, 0);
            Store(Shapes.Return.Spacing, PerDirection);
            _state.SaveSoon();
        }

        if (++_unsavedWalks >= WalksPerSave || !HasStoredShapes)
        {
            StoreShapes();
        }
    }

    public void StoreShapes()
    {
        if (_unsavedWalks > 0)
        {
            _unsavedWalks = 0;
            _state.Words[StateWord.LineChecksum] = _checksum;
            _cursor.MoveTo(StateWord.LineFirst);
            Shapes.Save(_cursor);
            _state.Words[StateWord.ScatterChecksum] = _checksum;
            _cursor.MoveTo(StateWord.ScatterFirst);
            Shapes.Forward.Scatter.Save(_cursor);
            Shapes.Return.Scatter.Save(_cursor);
            _state.SaveSoon();
        }
    }

    /// <summary>The mean gaps give the duration, and a first shape where the flash holds no other.</summary>
    private void Restore(Spacing spacing, int at)
    {
        int[] learned = _state.Learned;
        spacing.Taught = learned[at];
        if (spacing.Taught > 0)
        {
            spacing.DurationUs = learned[at + 1] + learned[at + 2] + learned[at + 3];
            spacing.Usual.Set(learned[at + 1], learned[at + 2], learned[at + 3], spacing.Taught);
            spacing.IsInherited = !HasStoredShapes;
        }
    }

    private void Store(Spacing spacing, int at)
    {
        _state.Learned[at] = spacing.Taught;
        int beforeUs = 0;
        for (int rank = 1; rank <= Spacing.MaxGaps; rank++)
        {
            int elapsedUs = (int)((long)spacing.DurationUs * spacing.Usual.At(rank) / Shape.One);
            _state.Learned[at + rank] = elapsedUs - beforeUs;
            beforeUs = elapsedUs;
        }
    }
}
