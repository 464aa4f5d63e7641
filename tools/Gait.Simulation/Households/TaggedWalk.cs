using Gait.Model.Records;

namespace Gait.Simulation.Households;

/// <summary>A walk under the line, and the name of the simulated person who made it.</summary>
internal sealed record TaggedWalk(Walk Walk, string Walker);
