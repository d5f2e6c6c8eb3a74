// The model of gpuprev regress, non-centred and vectorised, with a test of 103/122 and 395/401.
data {
  int cells;
  int regions;
  int ages;
  int region[cells];
  int age[cells];
  vector[cells] male;
  int positive[cells];
  int tested[cells];
}
parameters {
  real intercept;
  real slope;
  real<lower=0> sd_age;
  real<lower=0> sd_region;
  real<lower=0, upper=1> se;
  real<lower=0, upper=1> sp;
  vector[ages] z_age;
  vector[regions] z_region;
}
model {
  vector[cells] prevalence = inv_logit(intercept + slope * male + (sd_age * z_age)[age] + (sd_region * z_region)[region]);
  intercept ~ normal(-slope / 2, 2.5);
  slope ~ normal(0, 2.5 * sqrt(2));
  sd_age ~ normal(0, 1);
  sd_region ~ normal(0, 1);
  se ~ beta(104, 20);
  sp ~ beta(396, 7);
  z_age ~ std_normal();
  z_region ~ std_normal();
  positive ~ binomial(tested, 1 - sp + (se + sp - 1) * prevalence);
}
