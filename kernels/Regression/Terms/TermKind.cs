namespace GpuPrev.Kernels.Regression;

/// <summary>What a term does beyond independent normal coefficients that are its effects.</summary>
internal enum TermKind
{
    /// <summary>Nothing, as for slopes.</summary>
    Plain,
    Groups,
    Walk,
}

/// <summary>
/// Calls each kind's own code. A kind has up to two steps. It may make its effects from its coefficients, and take the
/// derivatives by those effects back to the coefficients. And it may change their prior, as a precision matrix would.
/// </summary>
internal static class TermKinds
{
    /// <summary>The coefficients are in the chain's outputs, and the effects go there too.</summary>
    [MethodImpl(Inline)]
    public static void Expand<T, TMemory>(in TermState<T, TMemory> term)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        if (term.Kind == TermKind.Walk)
        {
            Walk.Expand(term);
        }
    }

    /// <summary>
    /// The chain's scratch has the derivative by each effect, and must get that by each coefficient. Its gradient has the log
    /// prior's derivative by each standardised coefficient, as if they were independent.
    /// </summary>
    /// <param name="term">The term.</param>
    /// <param name="logDensity">Gains whatever the term's prior adds to that of independent coefficients.</param>
    /// <returns>The derivative of that addition by log (sd · v), where v is the predictive value.</returns>
    [MethodImpl(Inline)]
    public static T Differentiate<T, TMemory>(in TermState<T, TMemory> term, ref T logDensity)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        if (term.Kind == TermKind.Groups)
        {
            return Groups.HoldMean(term, ref logDensity);
        }

        if (term.Kind == TermKind.Walk)
        {
            Walk.Differentiate(term);
        }

        return 0.0;
    }
}
