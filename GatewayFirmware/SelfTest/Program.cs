using System;
using System.Threading;
using GatewayFirmware.Esp32;
using nanoFramework.Runtime.Native;

namespace GatewayFirmware.SelfTest;

/// <summary>Runs the steps of the plan that `Gait.Device selftest` has stored, and prints what each finds.</summary>
internal static class Program
{
    /// <summary>Lets the desktop open the serial port, after a deployment or a power cut, before a step begins.</summary>
    private const int PauseAfterBootMs = 8000;

    private const int BeatMs = 1000;

    /// <summary>What the largest home that a board without PSRAM may have needs. docs/device.md has the measurements.</summary>
    private const int LeastHeapKiB = 84;

    /// <summary>What the libraries and this program hold at its start, as measured on the 32-bit interpreter.</summary>
    private const int OwnKiB = 29;

    private static string _step = "-";

    public static void Main()
    {
        Say(Word.Boot, "");
        var plan = new Plan();
        var heartbeat = new Heartbeat(plan.Number(PlanKey.HeartbeatPin));
        new Thread(() => KeepBeating(heartbeat)).Start();
        Thread.Sleep(PauseAfterBootMs);

        string[] steps = plan.Text(PlanKey.Steps).Split(' ');
        int begun = FlashFiles.Length(TestFile.Progress);
        for (int i = begun < 0 ? 0 : begun; i < steps.Length; i++)
        {
            _step = steps[i];
            try
            {
                FlashFiles.Append(TestFile.Progress, new byte[1], 1);
                Say(Word.Begin, "");
                Run(plan, comesAgain: i + 1 < steps.Length && steps[i + 1] == _step);
            }
            catch (Exception e)
            {
                Say(Word.Fail, e.Message);
            }
        }

        FlashSteps.DeleteAll(TestFile.Prefix);
        Say(Word.End, "");
    }

    public static void Say(string word, string text) => Console.WriteLine($"{Word.Prefix} {word} {_step} {text}");

    public static void Judge(bool passed, string text) => Say(passed ? Word.Pass : Word.Fail, text);

    private static void KeepBeating(Heartbeat heartbeat)
    {
        while (true)
        {
            heartbeat.Beat();
            Thread.Sleep(BeatMs);
        }
    }

    /// <summary>The runtime tells only what is free, and not the size of its heap.</summary>
    private static void JudgeHeap()
    {
        long heapKiB = (Signed.Of(nanoFramework.Runtime.Native.GC.Run(true)) / 1024) + OwnKiB;
        Judge(heapKiB >= LeastHeapKiB, $"The managed heap has about {heapKiB} KiB, and 20 sensors may need {LeastHeapKiB}.");
    }

    private static void Run(Plan plan, bool comesAgain)
    {
        switch (_step)
        {
            case Step.Firmware:
                Say(Word.Figure, $"{SystemInfo.TargetName} {SystemInfo.Version}");
                break;
            case Step.Heap:
                JudgeHeap();
                break;
            case Step.Stored:
                FlashSteps.CheckStoredCode(plan);
                break;
            case Step.Files:
                FlashSteps.WriteAndRewrite();
                break;
            case Step.Stalls:
                FlashSteps.TimeAppendsAndACollection();
                break;
            case Step.Quota:
                FlashSteps.FillQuota(plan);
                break;
            case Step.Load:
                FlashSteps.LoadCode(plan);
                break;
            case Step.Resets:
                CutAppends.Run(comesAgain, Word.Reset, "");
                break;
            case Step.Power:
                CutAppends.Run(comesAgain, Word.Ask, "Unplug the board, and plug it in again.");
                break;
            case Step.Network:
                NetworkSteps.Reach(plan);
                break;
            case Step.Tls:
                NetworkSteps.Exchange(plan);
                break;
            case Step.KeepAlive:
                NetworkSteps.ReadKeepAlive(plan);
                break;
            case Step.Router:
                NetworkSteps.OutlastRouter(plan);
                break;
            case Step.Watchdog:
                NetworkSteps.Freeze(plan);
                break;
            case Step.Serial:
                StampSteps.Serial(plan);
                break;
            case Step.Edges:
                StampSteps.Edges(plan);
                break;
            default:
                throw new ArgumentException("There is no such step.");
        }
    }
}
