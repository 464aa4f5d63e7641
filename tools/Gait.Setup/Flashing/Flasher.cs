using System.Text.RegularExpressions;
using Gait.Model;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Nanoff;

namespace Gait.Setup.Flashing;

/// <summary>Takes a board through a plan's steps, and stops at the first that fails.</summary>
internal sealed partial class Flasher(FlashPlan plan, INanoff nanoff, Action<string> progress)
{
    /// <summary>A board formats its flash at the first start, and does not answer meanwhile.</summary>
    private const int StartAttempts = 4;

    private const int BannerLines = 2;
    private const int QuotedLines = 4;

    private string _nanoffRelease = "";

    public TimeSpan RetryPause { get; init; } = TimeSpan.FromSeconds(3);

    public async Task RunAsync(CancellationToken cancel)
    {
        IReadOnlyList<FlashStep> steps = plan.Steps();
        foreach ((int index, FlashStep step) in steps.Index())
        {
            progress($"[{index + 1}/{steps.Count}] {step.Title}");
            await (step.Stage switch
            {
                FlashStage.Tool => CheckToolAsync(step, cancel),
                FlashStage.Chip => CheckChipAsync(step, cancel),
                FlashStage.Firmware => InstallFirmwareAsync(step, cancel),
                FlashStage.NativeCode => CheckNativeCodeAsync(step, cancel),
                FlashStage.Key => StoreKeyAsync(step, plan.Loader!, cancel),
                FlashStage.Verify => VerifyAsync(step, cancel),
                FlashStage.Started => AwaitStartAsync(step, cancel),
                _ => CallAsync(step, cancel),
            });
        }
    }

    private async Task CheckToolAsync(FlashStep step, CancellationToken cancel)
    {
        NanoffResult result = await nanoff.RunAsync(step.Call, cancel);
        _nanoffRelease = result.ExitCode == 0 ? VersionText().Match(result.Output).Value : "";
        if (_nanoffRelease is not (NanoffReleases.Pinned or NanoffReleases.ForOlderFirmware))
        {
            throw new JobFailedException(
                $"nanoff {(_nanoffRelease.Length == 0 ? "did not give its version" : "is " + _nanoffRelease)}, and gait needs "
                + $"{NanoffReleases.Pinned}. Run `{NanoffReleases.InstallCommand(NanoffReleases.Pinned)}`.");
        }
    }

    private async Task CheckChipAsync(FlashStep step, CancellationToken cancel)
    {
        NanoffResult result = await CallAsync(step, cancel);
        ChipDetails chip = ChipDetails.Parse(result.Output)
            ?? throw Failure(step, result, "nanoff did not name the chip. Try again.");
        if (!chip.Fits(plan.Board))
        {
            string cure = BoardProfiles.BuiltIn.FirstOrDefault(chip.Fits) is { } other
                ? $"Use --board {other.Name}."
                : "No built-in profile fits it: docs/boards.md shows how to write one.";
            throw new JobFailedException(
                $"The board on {plan.Port} is an {chip}, and {plan.Board.Name} is for an {plan.Board.Description}. Nothing was "
                + $"written. {cure}");
        }
    }

    /// <summary>Leaves firmware that is already right alone, which is quicker.</summary>
    private async Task InstallFirmwareAsync(FlashStep step, CancellationToken cancel)
    {
        if (!plan.Erase)
        {
            NanoffResult present = await nanoff.RunAsync(NanoffCall.RuntimeDetails(plan.Port), cancel);
            if (RuntimeDetails.Parse(present.Output) is { } runtime && IsPlanned(runtime))
            {
                progress("      The board has it already.");
                return;
            }
        }

        progress("      This takes a few minutes. Leave the board plugged in.");
        await CallAsync(step, cancel);
    }

    private async Task<RuntimeDetails> CheckNativeCodeAsync(FlashStep step, CancellationToken cancel)
    {
        RuntimeDetails runtime = await AwaitRuntimeAsync(step, cancel);
        if (!IsPlanned(runtime))
        {
            throw new JobFailedException(
                $"The board runs {runtime.Target} {runtime.Version}, not {plan.Board.Target} {plan.Firmware}. Try another USB "
                + "cable.");
        }

        if (runtime.Built is { } built && NanoffReleases.For(built) is var needed && needed != _nanoffRelease)
        {
            throw new JobFailedException(
                $"nanoFramework {runtime.Version} was built on {built:O}, and nanoff {_nanoffRelease} cannot write its files. No file was "
                + $"changed. Run `{NanoffReleases.InstallCommand(needed)}`, and repeat the command.");
        }

        List<string> mismatches = runtime.NativeMismatches(plan.Deployed.Manifest);
        return mismatches.Count == 0
            ? runtime
            : throw new JobFailedException(
                $"The image cannot run on nanoFramework {runtime.Version}: {string.Join("; ", mismatches)}. Choose the firmware "
                + "that goes with the image's packages with --firmware. `nanoff --listtargets --platform esp32` lists recent versions.");
    }

    /// <summary>No board may hold a key of which there is no copy.</summary>
    private async Task StoreKeyAsync(FlashStep step, LoaderSetup loader, CancellationToken cancel)
    {
        loader.Keys.Save(loader.Key);
        await CallAsync(step, cancel);
    }

    private async Task VerifyAsync(FlashStep step, CancellationToken cancel)
    {
        List<string> missing = (await CheckNativeCodeAsync(step, cancel)).NotLoaded(plan.Deployed.Manifest);
        if (missing.Count > 0)
        {
            throw new JobFailedException(
                $"The image was sent, but the board has not loaded {string.Join(", ", missing)}. Repeat the command. If that fails "
                + "too, --erase clears the flash, journal included.");
        }
    }

    private async Task AwaitStartAsync(FlashStep step, CancellationToken cancel)
    {
        for (int attempt = 1; ; attempt++)
        {
            await Task.Delay(RetryPause, cancel);
            NanoffResult result = await nanoff.RunAsync(step.Call, cancel);
            if (result.DeletedAFile)
            {
                return;
            }

            if (attempt == StartAttempts)
            {
                throw result.Succeeded
                    ? new JobFailedException("The image is on the board, but the gateway has not started." + WhyNotStarted())
                    : Failure(step, result, NanoffCures.For(result, plan.Port));
            }
        }
    }

    private string WhyNotStarted() =>
        (plan.Installation is not null
            ? " Repeat the command. A serial monitor at 921,600 baud shows why the gateway stops."
            : " The board has most likely lost its settings. Run `gait flash --config HOME.json` without --update. That keeps the journal.")
        + (plan.Loader is null ? "" : " The loader needs PSRAM: on a module that lacks it, choose another --board or give --no-updates.");

    private async Task<RuntimeDetails> AwaitRuntimeAsync(FlashStep step, CancellationToken cancel)
    {
        for (int attempt = 1; ; attempt++)
        {
            NanoffResult result = await nanoff.RunAsync(step.Call, cancel);
            if (RuntimeDetails.Parse(result.Output) is { } runtime)
            {
                return runtime;
            }

            if (attempt == StartAttempts)
            {
                throw Failure(
                    step, result, $"nanoFramework did not answer on {plan.Port}. Press the board's EN button and try again.");
            }

            await Task.Delay(RetryPause, cancel);
        }
    }

    private bool IsPlanned(RuntimeDetails runtime) => runtime.Target == plan.Board.Target && runtime.Version == plan.Firmware;

    private async Task<NanoffResult> CallAsync(FlashStep step, CancellationToken cancel)
    {
        NanoffResult result = await nanoff.RunAsync(step.Call, cancel);
        for (int attempt = 1; attempt < StartAttempts && result.WasUnanswered; attempt++)
        {
            await Task.Delay(RetryPause, cancel);
            result = await nanoff.RunAsync(step.Call, cancel);
        }

        return result.Succeeded ? result : throw Failure(step, result, NanoffCures.For(result, plan.Port));
    }

    private static JobFailedException Failure(FlashStep step, NanoffResult result, string cure)
    {
        // What nanoff prints while it holds a secret is never passed on, in case that quotes its input.
        string[] lines = result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        IEnumerable<string> said = step.Call.Secret is null
            ? lines.Skip(BannerLines).TakeLast(QuotedLines)
            : [result.ErrorCode == 0 ? "a file was not written" : $"error {result.ErrorCode}"];
        return new JobFailedException(cure + string.Concat(said.Select(line => "\n  nanoff: " + line)));
    }

    [GeneratedRegex(@"[0-9]+\.[0-9]+\.[0-9]+")]
    private static partial Regex VersionText();
}
