namespace Gait.Analysis.Daily;

internal enum PersistenceKind
{
    None,
    Days,
    Weeks,
    Months,
}
