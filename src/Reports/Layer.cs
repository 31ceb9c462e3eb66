namespace SyndromeMonitor.Reports;

internal enum Stroke
{
    Solid,
    Dashed,
}

internal enum LayerKind
{
    Line,
    Points,
    JoinedPoints,
    Band,
    Threshold,
    Marker,
    Shade,
}

/// <summary>One thing drawn on a plot.</summary>
internal sealed record Layer(
    LayerKind Kind, string Label, (double X, Estimate Y)[] Data, int Colour = 0, Stroke Stroke = Stroke.Solid);
