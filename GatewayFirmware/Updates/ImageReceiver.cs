namespace GatewayFirmware.Updates;

/// <summary>Takes an image into the spare slot. Each step returns null, or the reason for a refusal, and may be repeated.</summary>
internal sealed class ImageReceiver(ILoaderHost host, BoardKey key, Slots slots)
{
    private const string NothingOffered = "no image has been offered";

    /// <summary>Nothing is written until the head has proved authentic, so a stranger cannot even empty a slot.</summary>
    public string? Offer(byte[] bytes)
    {
        ImageHead? head = ImageHead.Parse(bytes);
        string? refusal = head == null ? "that is no image's head, or it is of a later format" : Objection(head);
        Slot spare = slots.Spare;
        if (refusal == null && !(spare.IsArriving && spare.Head!.Mac == head!.Mac && spare.CodeBytes <= head.CodeBytes))
        {
            spare.Begin(head!, bytes);
        }

        return refusal;
    }

    /// <summary>A piece that is not the next is passed over. The state tells the sender where to go on.</summary>
    public string? Store(long at, byte[] piece)
    {
        Slot spare = slots.Spare;
        if (!spare.IsArriving || at + piece.Length > spare.Head!.CodeBytes)
        {
            return spare.IsArriving ? "the piece goes beyond the image's end" : NothingOffered;
        }

        if (at == spare.CodeBytes && piece.Length > 0)
        {
            spare.AppendCode(piece);
        }

        return null;
    }

    public string? Install()
    {
        Slot spare = slots.Spare;
        if (!spare.IsArriving || spare.CodeBytes < spare.Head!.CodeBytes)
        {
            return spare.IsArriving ? "the image has not arrived whole" : NothingOffered;
        }

        // It may have waited through a reboot, after which another image runs.
        string? refusal = Objection(spare.Head);
        if (refusal == null && spare.ReadCode() == null)
        {
            spare.DeleteCode();
            return "the code is not what its head vouches for: it was damaged or tampered with";
        }

        return refusal ?? (spare.Add(Note.Installed) ? null : Updater.FlashFailing);
    }

    private string? Objection(ImageHead head)
    {
        ImageHead running = slots.Running.Head!;
        if (!head.IsAuthentic(key))
        {
            return head.Board == key.Id ? "the image is not authenticated with this board's key" : "the image is for another board";
        }

        if (!head.IsNewerThan(running))
        {
            return "version " + head.Version + " is not newer than " + running.Version;
        }

        if (head.Attempt != slots.Attempts + 1)
        {
            return "the image was authenticated for another attempt";
        }

        if (head.CodeBytes > ImageHead.MaxCodeBytes)
        {
            return "the image is too large for a slot";
        }

        string? missing = head.MissingLibrary(host);
        return missing == null ? null : "the image needs " + missing + ", and the board has other libraries";
    }
}
