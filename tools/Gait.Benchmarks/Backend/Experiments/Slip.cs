namespace Gait.Benchmarks.Backend.Experiments;

/// <summary>The faults that a <see cref="SlipRun"/> mixes. Each begins at some time, and most end at a later one.</summary>
internal enum Slip
{
    NetworkDown,
    PowerCut,
    BrokerForgets,
    AccessListDropsWalks,
    CollectorDownAndQueueFull,
    DatabaseDown,
    DatabaseRestored,
    CollectorClockWrong,
    StartsWithWrongClock,
    ClockSteppedAndMended,
    DiskFullThenRestart,
    StateRestored,
    BoardMoved,
    SecondGateway,
    AbsurdIds,
    AbsurdSeq,
    GatewayDies,
    HomeErased,
}
