namespace Gait.Setup.Learning;

/// <summary>A sensor that someone has just singled out: by waving at it, or by working its door.</summary>
internal sealed record Wave(string Address, bool IsContact);
