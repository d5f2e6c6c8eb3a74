namespace GpuPrev.Hierarchy;

/// <summary>A proportion and its complement, each to full precision.</summary>
internal readonly record struct Share(double Value, double Complement)
{
    /// <summary>p (1 - p), the variance of one trial.</summary>
    public double Variance => Value * Complement;

    public double Logit => Math.Log(Value / Complement);

    public Share Mirrored => new(Complement, Value);

    /// <summary>The share of pools that hold a case, at this prevalence.</summary>
    public Share InPools(int size) =>
        size == 1 ? this : new(Estimation.Rates.ToPools(Value, size), Math.Pow(Complement, size));

    /// <summary>The derivative of that share by the prevalence.</summary>
    public double PoolingSlope(int size) => size == 1 ? 1 : size * Math.Pow(Complement, size - 1);

    public static Share FromLogit(double logit)
    {
        double odds = Math.Exp(Math.Clamp(logit, -300, 300));
        double complement = 1 / (1 + odds);
        return new(odds * complement, complement);
    }
}

/// <summary>One value of the parameters that a hierarchy's groups share.</summary>
internal readonly record struct SharedPoint(Share Mu, double Psi, Share Sensitivity, Share Specificity, Share Infected)
{
    /// <summary>J = Se + Sp - 1.</summary>
    public double Youden => Sensitivity.Value - Specificity.Complement;

    /// <summary>The mean prevalence over all groups, free ones included.</summary>
    public Share Prevalence => new(Infected.Value * Mu.Value, Infected.Complement + (Infected.Value * Mu.Complement));

    /// <summary>The share that tests positive at a prevalence P: P Se + (1 - P)(1 - Sp).</summary>
    public Share Apparent(Share prevalence)
    {
        double positive = (prevalence.Value * Sensitivity.Value) + (prevalence.Complement * Specificity.Complement);
        double negative = (prevalence.Value * Sensitivity.Complement) + (prevalence.Complement * Specificity.Value);
        return new(positive, negative);
    }
}
