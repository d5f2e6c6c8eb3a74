using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Hierarchy;
using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;
using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Kernels.Multitest;

/// <summary>
/// Prevalences that are all drawn from Beta(α, β), where α = mu psi and β = (1 - mu) psi. The coordinates are mu's
/// logit, log psi, and each population's <see cref="BetaLogit{T}"/>.
/// </summary>
internal static class SharedBeta<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>Beyond these the groups are all or nothing, or identical, and the prior has next to no mass.</summary>
    private const double LeastLogPsi = -12;
    private const double MostLogPsi = 24;

    /// <summary>Weighs every population, writes the gradients and figures, and returns the log density.</summary>
    [MethodImpl(Stage)]
    public static T Weigh<TMemory>(TMemory memory, MultitestLayout layout, ChainArrays chain, bool wantsValue)
        where TMemory : struct, IMemory
    {
        var mu = Bounded<T>.At(
            Factor<T>.Read(memory, PrevalencePrior),
            chain.Position.Load<T, TMemory>(memory, layout.Mu),
            new(0.0, 1.0)
        );
        Fraction<T> mean = mu.Value;
        T logPsi = chain.Position.Load<T, TMemory>(memory, layout.LogPsi);
        T psi = Functions.Exp(Functions.Clamp<T>(logPsi, LeastLogPsi, MostLogPsi));
        T alpha = T.Max(mean.Value * psi, 1e-15);
        T beta = T.Max(mean.Complement * psi, 1e-15);

        T logDensity = WeighConstant(T.FromInteger(layout.Populations), alpha, beta, out T byAlpha, out T byBeta);
        for (int population = 0; population < layout.Populations; population++)
        {
            logDensity += WeighPopulation(
                memory,
                layout,
                chain,
                population,
                alpha,
                beta,
                wantsValue,
                ref byAlpha,
                ref byBeta
            );
        }

        logDensity += PriorOfPsi(memory, layout, mean, logPsi, out T priorByLogPsi, out T priorByMu);
        T isInReach = (logPsi > LeastLogPsi) & (logPsi < MostLogPsi);
        T byLogPsi = T.Select(isInReach, (alpha * byAlpha) + (beta * byBeta), 0.0);
        chain.Gradient.Store(memory, layout.Mu, mu.ByCoordinate().At((psi * (byAlpha - byBeta)) + priorByMu));
        chain.Gradient.Store(memory, layout.LogPsi, byLogPsi + priorByLogPsi);
        chain.Figures.Store(memory, layout.Mu, mean.Value);
        chain.Figures.Store(memory, layout.LogPsi, Functions.LogOnePlus(psi));
        return logDensity + mu.LogDensity();
    }

    /// <summary>The Beta's constant, once for each population, and its derivatives by the shapes.</summary>
    [MethodImpl(Stage)]
    private static T WeighConstant(T populations, T alpha, T beta, out T byAlpha, out T byBeta)
    {
        T ofSum = Functions.Digamma(alpha + beta);
        byAlpha = populations * (ofSum - Functions.Digamma(alpha));
        byBeta = populations * (ofSum - Functions.Digamma(beta));
        return -populations * Functions.LogBeta(alpha, beta);
    }

    /// <summary>Adds its part to the log density's derivatives by the shapes.</summary>
    [MethodImpl(Stage)]
    private static T WeighPopulation<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        ChainArrays chain,
        int population,
        T alpha,
        T beta,
        bool wantsValue,
        ref T byAlpha,
        ref T byBeta
    )
        where TMemory : struct, IMemory
    {
        var logit = BetaLogit<T>.At(
            alpha + T.Broadcast(memory, layout.RoughSubjects(population, Diseased)),
            beta + T.Broadcast(memory, layout.RoughSubjects(population, Healthy)),
            chain.Position.Load<T, TMemory>(memory, population)
        );
        T softPart = Functions.LogOnePlus(Functions.Exp(-T.Abs(logit.Value)));
        T logDiseased = T.Min(logit.Value, 0.0) - softPart;
        T logHealthy = -T.Max(logit.Value, 0.0) - softPart;
        Fraction<T> prevalence = new(Functions.Exp(logDiseased), Functions.Exp(logHealthy));

        T logDensity = (alpha * logDiseased) + (beta * logHealthy) + logit.LogJacobian;
        T slope = Patterns<T>.Weigh(memory, layout, chain, population, prevalence, wantsValue, ref logDensity);
        T byLogit =
            (alpha * prevalence.Complement)
            - (beta * prevalence.Value)
            + (slope * prevalence.Value * prevalence.Complement);
        chain.Gradient.Store(memory, population, logit.ByCoordinate.At(byLogit));
        byAlpha += logDiseased + logit.ByFirstShape.At(byLogit);
        byBeta += logHealthy + logit.BySecondShape.At(byLogit);
        return logDensity;
    }

    /// <summary>
    /// The default takes a population's sampling error to be that of a perfect test: 1 / √(n mu (1 - mu)).
    /// </summary>
    [MethodImpl(Stage)]
    private static T PriorOfPsi<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        Fraction<T> mu,
        T logPsi,
        out T byLogPsi,
        out T byMu
    )
        where TMemory : struct, IMemory
    {
        T shape = T.Broadcast(memory, layout.PsiShape);
        T ofRate = T.Broadcast(memory, layout.PsiRate) * Functions.Exp(logPsi);
        T isStated = shape > 0.0;

        T variance = T.Max(mu.Value * mu.Complement, Functions.Tiny<T>());
        T logVariance = Functions.Log(variance);
        var usual = SpreadPrior<T>.At(
            logSpread: (logPsi + logVariance) * -0.5,
            logSamplingError: (T.Broadcast(memory, layout.LogMeanSize) + logVariance) * -0.5
        );

        byLogPsi = T.Select(isStated, shape - ofRate, usual.ByLogSpread * -0.5);
        byMu = T.Select(
            isStated,
            0.0,
            (usual.ByLogSpread + usual.ByLogError) * -0.5 * (mu.Complement - mu.Value) / variance
        );
        return T.Select(isStated, (shape * logPsi) - ofRate, usual.LogDensity);
    }
}
