# The grid of Reiczigel, Földi and Ózsvári (2010), Epidemiology and Infection 138:1674.
version: 1

prevalence: [0.01, 0.05, 0.1, 0.3, 0.5, 0.7]
se: [0.5, 0.7, 0.9, 0.95, 1]
sp: [0.5, 0.7, 0.9, 0.95, 1]
n: [50, 100, 200, 500]

# With Se and Sp known, every possible count is weighed by its probability, so nothing is simulated.
n_se: known
n_sp: known

methods: [wald, wilson, clopper-pearson, sterne, blaker]
levels: [0.95]
