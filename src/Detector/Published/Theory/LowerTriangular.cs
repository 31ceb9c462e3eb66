namespace SyndromeMonitor.Detector;

/// <summary>Small square matrices with nothing above the diagonal, as rows that end there.</summary>
internal static class LowerTriangular
{
    private const int TaylorTerms = 16;

    public static double[][] Zero(int size) => [.. Enumerable.Range(1, size).Select(length => new double[length])];

    /// <summary>The exponential: Taylor's series for a short time, then squared.</summary>
    public static double[][] Exp(double[][] rates)
    {
        // Only the diagonal slows the series, since the rest has no powers beyond the longest chain of rows.
        double fastest = rates.Max(row => Math.Abs(row[^1]));
        int squarings = (int)Math.Ceiling(Math.Log2(1 + (2 * fastest)));
        double[][] sum = Zero(rates.Length);
        for (int term = TaylorTerms + 1; term > 0; term--)
        {
            sum = Multiply(rates, sum, Math.ScaleB(1.0 / term, -squarings));
            Array.ForEach(sum, row => row[^1]++);
        }

        for (int i = 0; i < squarings; i++)
        {
            sum = Multiply(sum, sum, 1);
        }

        return sum;
    }

    private static double[][] Multiply(double[][] left, double[][] right, double scale)
    {
        double[][] product = Zero(left.Length);
        for (int row = 0; row < left.Length; row++)
        {
            for (int middle = 0; middle <= row; middle++)
            {
                double weight = scale * left[row][middle];
                for (int column = 0; weight != 0 && column <= middle; column++)
                {
                    product[row][column] += weight * right[middle][column];
                }
            }
        }

        return product;
    }
}
